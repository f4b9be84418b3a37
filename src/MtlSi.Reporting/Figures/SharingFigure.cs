using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>The correlation of each two tasks' bases, beside that of the outcomes.</summary>
internal static class SharingFigure
{
    private const int MostRows = 28;

    public static Figure? Of(AnalysisResults results)
    {
        var all = results.SharedBases();
        SharedBasis[] pairs = [.. all.Take(MostRows).OrderByDescending(pair => pair.Correlation.Value)];
        if (pairs is [])
            return null;
        string[] names = [.. pairs.Select(pair => pair.Name(results))];
        var layout = new RowLayout(18) { Width = 1.5 * Plot.PanelWidth };
        var plot = new Plot("Pairs of tasks", "", Axis.Linear("Correlation", [-1, 1], margin: 0.02), names, layout);
        plot.MarkX(0);
        foreach (var (i, (_, _, basis, ofOutcomes)) in pairs.Index())
        {
            var y = plot.Row(i);
            plot.Canvas.Line(plot.X(basis.Lower), y, plot.X(basis.Upper), y, Colour.Blue, 1.8);
            if (double.IsFinite(ofOutcomes))
                plot.Canvas.Dot(plot.X(ofOutcomes), y, 3, Colour.Muted, Colour.White);
            plot.Canvas.Dot(plot.X(basis.Value), y, 3, Colour.Blue, tip: PredictionFindings.InWords(basis));
        }

        var caption = Phrases.Sentences(
            $"The correlation of the tasks’ predictable parts, with {Numbers.Percent(results.Settings.Level)} "
                + "intervals, and that of the outcomes themselves.",
            pairs.Length < all.Length ? $"These are the {pairs.Length} shortest of {all.Length:N0}." : null);
        var outcomes = Keys.Of("outcomes", key => key.Dot(14, Keys.Middle, 3, Colour.Muted, Colour.White));
        return new(
            "sharing", "Shared bases", caption, [plot.Canvas], Keys.Line("bases", Colour.Blue, 1.8, 3), outcomes);
    }
}
