using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>
/// The Methods paragraph of an analysis. Each sentence is written only where the run did what it says.
/// </summary>
internal static class AnalysisMethods
{
    public static MethodsText Of(AnalysisResults results) => new(Sentences(
        DataMethods.Of(results),
        BuiltSummary.Methods(results),
        SelectionMethods.Of(results),
        InferenceMethods.Of(results),
        TermSummary.Methods(results),
        AssociationFindings.Methods(results),
        SharingSummary.Methods(results),
        Overall(results),
        PredictionMethods.Of(results),
        OtherDraws(results),
        Maps(results),
        ComponentSummary.Methods(results),
        CalibrationSummary.Methods(results),
        Comparisons(results),
        $"We used MtlSi {results.Provenance.Version} with seed {results.Settings.Fit.Seed}."));

    private static string? Overall(AnalysisResults results) =>
        results.Tasks.All(task => double.IsNaN(task.OverallP)) ? null
            : "Whether a task is predicted at all was tested by the sum of its squared scores, against "
            + $"{OverallTest.Flips} random sign flips of its adjusted response (one sign for each "
            + $"{results.Settings.Fit.Noise.Cluster ?? results.RowNoun()}), and by the t statistic of its strongest "
            + $"{results.PredictorNoun()}, with Bonferroni’s adjustment. The two p-values were combined by the rule of "
            + Reference.Simes
            + (results.Tasks.Length > 1 ? $", and adjusted over tasks by the method of {Reference.Holm}." : ".");

    private static string? OtherDraws(AnalysisResults results) => !results.Main().Method.IsRandomized ? null
        : "The findings are those of one draw of the randomization"
            + (results.OtherDraws is { } other
                ? $"; we repeated the selection on {other.Draws:N0} other draws, with the same split and penalty."
                : ".");

    private static string? Maps(AnalysisResults results)
    {
        var hasMap = results.Main().Selected().Length > 0
            && (results.Connectomes.Length > 0 || results.Columns is not null);
        var onto = results.Connectomes.Length == 0 ? "original columns" : "edges";
        var means = results.Main().Method.MapsFullModel
            ? $"Means over pairs of networks are those of the map of the model with all {results.PredictorNoun()}s, "
                + "which no selection affects, and have plain Student’s t intervals"
            : "Means over pairs of networks were inferred as contrasts of the selected coefficients";
        return Sentences(
            hasMap ? $"For display, estimates were projected back to the {onto}." : null,
            results.Questions.Pairs is null && results.Connectomes.Any(map => map.NetworkMeans.Length > 0)
                ? $"{means}; they describe the map, and were not used to test where an effect lies."
                : null);
    }

    private static string? Comparisons(AnalysisResults results)
    {
        var others = results.Methods.Where(method => !method.IsMain)
            .Select(method => $"{method.Shown()}, {method.Method.Description}");
        return results.Methods.Length < 2
            ? null
            : $"For comparison we also report the following: {string.Join("; ", others)}.";
    }
}
