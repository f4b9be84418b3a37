using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>
/// The sentences of the Methods on the models, the standard errors, the intervals and the discoveries.
/// </summary>
internal static class InferenceMethods
{
    public static string Of(AnalysisResults results)
    {
        var main = results.Main();
        var fits = Sentences(
            FamilyMethods.Fits(results), main.Method.UsesJackknife ? StandardErrors(results) : Covariance(results));
        if (main.Method.SelectsInFullModel)
        {
            var intervals = main.Method.DescribeIntervals(IntervalWords(results));
            return Sentences(fits, Thresholds(results), intervals, SelectionMethods.ForPredictions(results));
        }

        if (main.Coefficients.Length == 0 && results.Built.Curves is [])
            return "Nothing was selected, so no intervals were formed for coefficients.";
        return Sentences(
            fits,
            main.Method.DescribeIntervals(IntervalWords(results)),
            main.Method is DirectMethod && results.Settings.Fit.Inference.Estimate == EstimateSetting.Shrunk
                ? "No estimate was allowed to lie further from the null value than the plain one."
                : null,
            main.UsedManyTaskSearch()
                ? "The set on which a selection stays the same was found by MtlSi’s approximate search for many tasks."
                : null,
            Adjusting(results),
            main.Coefficients.Any(one => one.IsKept) && results.IsAdjusted()
                ? "Kept predictors were left out of that adjustment."
                : null);
    }

    /// <summary>What a coefficient's interval is about.</summary>
    public static string Target(AnalysisResults results) =>
        !results.Selects() ? MethodsText.Target(TargetKind.Full)
        : results.HasRatios() && results.Settings.Target == TargetKind.Selected
            ? "its coefficient in the model with the predictors selected for its task"
            : MethodsText.Target(results.Settings.Target);

    private static string Thresholds(AnalysisResults results) => Sentences(
        "A coefficient was selected if its p-value lay under a threshold from the step-up rule of "
            + $"{Reference.BenjaminiHochberg}, over all tasks together, with the number of null coefficients "
            + $"estimated after {Reference.Storey}.",
        results.Tasks.Length > 1
            ? "The thresholds were weighted by a mixture model of how the tasks share their effects, in the spirit of "
                + $"{Reference.Mash}, so that no weight rested on its own coefficient’s noise."
            : null,
        "We call a coefficient a discovery when its p-value, given that selection, is at most "
            + $"{Numbers.Plain(results.Alpha())}, which aims at that false discovery rate.");

    private static string StandardErrors(AnalysisResults results)
    {
        if (results.Settings.Errors != ErrorModel.Robust)
        {
            var assumed = results.HasRatios()
                ? "the variance that each task’s family implies"
                : "noise of constant variance";
            return Sentences(
                $"Standard errors assume independent {results.RowNoun()}s and {assumed}.", Correlations(results));
        }

        var unit = results.Settings.Fit.Noise.Cluster is { } cluster
            ? $"clustered by {cluster}, which allows the noise to be unequal and to be correlated within a cluster"
            : $"which allows the noise to differ between {results.RowNoun()}s";
        return $"Standard errors came from the jackknife of {Reference.Jackknife}, {unit}; each has its own degrees of "
            + "freedom for Student’s t, and a floor set by its model-based value."
            + (results.HasRatios()
                ? " Where Wald’s statistic exceeded the root of the likelihood-ratio statistic, they were widened."
                : "");
    }

    private static string? Covariance(AnalysisResults results) => results.Settings.Errors != ErrorModel.Robust
        ? Correlations(results)
        : results.Settings.Fit.Noise.Cluster is { } cluster
            ? $"Inference used a sandwich covariance, clustered by {cluster}."
            : $"Inference used a sandwich covariance, which allows the noise to differ between {results.RowNoun()}s.";

    private static string? Correlations(AnalysisResults results) =>
        results.Settings.Errors == ErrorModel.Correlated && results.HasCorrelatedErrors()
            ? "Correlations between the tasks’ errors were estimated from the residuals and allowed for."
            : results.Tasks.Length < 2 ? null : "Errors of different tasks were taken as independent.";

    private static IntervalWords IntervalWords(AnalysisResults results) => new(
        results.PredictorNoun(),
        Numbers.Percent(results.Settings.Level),
        results.Settings.Target,
        Target(results),
        HasKept: results.Kept.Length > 0,
        Slack: Numbers.Short(results.Main().Tuning[0].Chosen + 1));

    private static string Adjusting(AnalysisResults results)
    {
        var alpha = Numbers.Plain(results.Alpha());
        var found = $"We call a coefficient a discovery when its p-value is at most {alpha} after adjustment";
        var within = $"{found} within each task by the method of";
        var hasGuarantee = results.Settings.Target == TargetKind.Selected || !results.Selects();
        return results.Settings.Adjust switch
        {
            Adjustment.None => "We call a coefficient significant when its interval excludes the null value; no "
                + "adjustment was made for multiple testing.",
            Adjustment.Holm => $"{within} {Reference.Holm}{(hasGuarantee ? "" : ", as a heuristic")}.",
            Adjustment.Bh => $"{within} {Reference.BenjaminiHochberg}, as a heuristic.",
            Adjustment.Fdr => $"{found} for the false discovery rate, over all tasks together, by the method of "
                + $"{Reference.Storey}.",
        };
    }
}
