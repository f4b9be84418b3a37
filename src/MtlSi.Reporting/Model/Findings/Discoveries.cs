using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>What counts as found, under the adjustment in force, and the words for it.</summary>
internal static class Discoveries
{
    /// <summary>The held-out r below which a fit is said not to predict.</summary>
    public const double LeastCorrelation = 0.05;

    // In standard errors, for an r on test rows, which has no limits.
    private const double ClearlyAboveZero = 3;

    /// <summary>The rate of error that the level allows.</summary>
    public static double Alpha(this AnalysisResults results) => Math.Round(1 - results.Settings.Level, 12);

    public static bool IsAdjusted(this AnalysisResults results) => results.Settings.Adjust != Adjustment.None;

    public static bool IsFound(this AnalysisResults results, CoefficientResult coefficient) =>
        coefficient.IsDiscovery(results.Settings.Level) && !results.Built.IsOfSpline(coefficient.Predictor);

    /// <summary>A discovery, or a kept predictor that is significant.</summary>
    public static bool StandsOut(this AnalysisResults results, CoefficientResult coefficient) =>
        coefficient.StandsOut(results.Settings.Level);

    /// <summary>Goes by the limits, since a corrected estimate may be exactly 0.</summary>
    public static bool IsPositive(this Interval interval) => interval.Lower + interval.Upper > 0;

    public static CoefficientResult[] Selected(this MethodResults method) =>
        Array.FindAll(method.Coefficients, coefficient => !coefficient.IsKept);

    public static CoefficientResult[] Found(this AnalysisResults results) =>
        Array.FindAll(results.Main().Coefficients, results.IsFound);

    /// <summary>
    /// The selected coefficients by predictor: those found for the most tasks first, then the clearest.
    /// </summary>
    public static IGrouping<string, CoefficientResult>[] ByPredictor(this AnalysisResults results) =>
    [
        .. results.Main().Selected().GroupBy(coefficient => coefficient.Predictor)
            .OrderByDescending(predictor => predictor.Count(results.IsFound))
            .ThenBy(predictor => predictor.Min(coefficient => coefficient.Interval.PValue)),
    ];

    public static bool IsPredicted(this AnalysisResults results, TaskResults task) =>
        task.OverallP <= results.Alpha() && !results.FailsOnHeldOutRows(task);

    /// <summary>Whether the overall test finds something that the fit does not carry to new rows.</summary>
    public static bool FailsOnHeldOutRows(this AnalysisResults results, TaskResults task) =>
        task.OverallP <= results.Alpha()
        && Array.Find(results.Main().Test, score => score.Task == task.Name)?.R < LeastCorrelation;

    /// <summary>Whether held-out rows are predicted beyond chance, whatever the overall test says.</summary>
    public static bool ScoresWell(this AnalysisResults results, TaskResults task)
    {
        if (Array.Find(results.Main().Test, score => score.Task == task.Name) is not { } score)
            return false;
        var (r, lower, _) = score.Accuracy.R;
        var isClear = double.IsFinite(lower) ? lower > 0 : r * Math.Sqrt(score.Observed.Length) > ClearlyAboveZero;
        return isClear && score.Accuracy.DecidingRow is null;
    }

    /// <summary>The tasks for which no test, discovery or held-out score speaks.</summary>
    public static TaskResults[] WithoutEvidence(this AnalysisResults results) =>
        Array.FindAll(results.WithoutSupport(), task => task.OverallP > results.Alpha() && !results.ScoresWell(task));

    /// <summary>The tasks that are not predicted, and of which nothing stands after an adjustment.</summary>
    public static TaskResults[] WithoutSupport(this AnalysisResults results)
    {
        var withFinding = results.Found().Select(one => one.Task).Concat(results.FoundTerms().Select(one => one.Task));
        HashSet<string> supported = [.. results.IsAdjusted() ? withFinding : []];
        return Array.FindAll(
            results.Tasks,
            task => double.IsFinite(task.OverallP) && !results.IsPredicted(task) && !supported.Contains(task.Name));
    }

    /// <summary>What is said of one that is found: "a discovery", or with no adjustment "significant".</summary>
    public static string FoundWord(this AnalysisResults results, int count = 1) =>
        !results.IsAdjusted() ? "significant" : count == 1 ? "a discovery" : "discoveries";

    /// <summary>"3 discoveries", or "3 significant".</summary>
    public static string FoundCount(this AnalysisResults results, int count) =>
        results.IsAdjusted() ? Wording.Count(count, "discovery", "discoveries") : $"{count:N0} significant";

    /// <summary>The rule by which a coefficient is found, to follow the word for it.</summary>
    public static string Criterion(this AnalysisResults results)
    {
        var alpha = Numbers.Percent(results.Alpha());
        return results.Settings.Adjust switch
        {
            Adjustment.None => $"at the {alpha} level, with no adjustment for their number",
            Adjustment.Holm => $"at the {alpha} level after Holm’s adjustment within each task",
            Adjustment.Bh => $"at the {alpha} level after Benjamini and Hochberg’s adjustment within each task",
            Adjustment.Fdr => $"at a false discovery rate of {alpha}",
        };
    }
}
