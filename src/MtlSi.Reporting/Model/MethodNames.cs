using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>How methods are shown. Every label passes through here, so that an invalid method is never shown without saying so.</summary>
internal static class MethodNames
{
    public static string Shown(this MethodResults method) => Shown(method.Label, method.IsValid);

    public static string Shown(this StudyCell cell) => Shown(cell.Method, cell.IsValid);

    /// <summary>The colour of each method. The usual ones keep theirs from report to report, and the rest take what is free.</summary>
    public static Colour[] Colours(string[] labels)
    {
        var colours = Array.ConvertAll(labels, Usual);
        Colour[] spare = [Colour.Sky, Colour.Vermilion, Colour.Purple, Colour.Green, Colour.Ink, Colour.Blue, Colour.Orange];
        for (var i = 0; i < colours.Length; i++)
            colours[i] ??= spare.Where(colour => !colours.Contains(colour)).DefaultIfEmpty(spare[i % spare.Length]).First();
        return Array.ConvertAll(colours, colour => colour!.Value);
    }

    public static Colour[] Colours(this AnalysisResults results) => Colours(Array.ConvertAll(results.Methods, method => method.Label));

    private static string Shown(string label, bool isValid) => isValid ? label : $"{label} (invalid)";

    private static Colour? Usual(string label) => label switch
    {
        "exact" => Colour.Blue,
        "mle" => Colour.Orange,
        "lasso" => Colour.Green,
        "split(0.67)" => Colour.Purple,
        "split(0.5)" => Colour.Sky,
        "grouped" => Colour.Vermilion,
        "naive" => Colour.Grey,
        _ => null,
    };
}
