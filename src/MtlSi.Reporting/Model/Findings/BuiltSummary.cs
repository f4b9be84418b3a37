using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The sentences on splines and interactions.</summary>
internal static class BuiltSummary
{
    private const int MostNamed = 5;

    /// <summary>How to read their coefficients.</summary>
    public static string Meaning(AnalysisResults results)
    {
        var built = results.Built;
        var shown = results.Main().Coefficients.Where(one => one.IsKept || results.StandsOut(one))
            .Select(one => built.Columns.GetValueOrDefault(one.Predictor));
        var drawn = built.Curves.Select(curve => curve.Term).Distinct().ToArray();
        var untested = built.SelectedSplines.Except(results.Terms?.Select(test => test.Term) ?? []).ToArray();
        return Sentences(
            shown.Any(meaning => meaning is { IsProduct: true } or { At: [_, ..] })
                ? "An interaction’s coefficient is how much the effect of one part changes with the other"
                    + (results.HasRatios() ? " (for a ratio, by what factor)" : "")
                    + ". A part’s own coefficient is its effect at the value in its brackets, and not overall."
                : null,
            drawn is [] ? null : $"The report draws {Wording.List(drawn, MostNamed)}, and curves.csv has the numbers.",
            untested is [] ? null
                : $"Selected, but with no test of the whole term: {Wording.List(untested, MostNamed)}.",
            drawn.Length + built.SelectedSplines.Length == 0 ? null
                : "One column of a spline means nothing alone, so none is counted or listed here.");
    }

    public static string Methods(AnalysisResults results)
    {
        var splines = results.Built.Splines.Select(
            spline => $"{spline.Term} at {Wording.List(spline.Knots.Select(knot => $"{knot:G4}"), int.MaxValue)}");
        return Sentences(
            results.Built.Splines is [] ? null
                : "Splines were natural and cubic, with knots at quantiles of the training rows"
                    + (results.Built.Splines.Length > MostNamed ? "." : $": {string.Join("; ", splines)}."),
            results.Built.Columns.Values.Any(meaning => meaning.IsProduct)
                ? "In interactions, numbers were centred at their rounded training mean, or at the lower of two "
                    + "values, and factors were set against their reference level."
                : null);
    }
}
