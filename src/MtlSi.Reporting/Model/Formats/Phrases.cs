using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>Words and groupings that sentences, tables and figures share.</summary>
internal static class Phrases
{
    private const int MostTasksOneByOne = 8;

    public static bool HasManyTasks(this AnalysisResults results) => results.Tasks.Length > MostTasksOneByOne;

    /// <summary>Whether the main method selects at all.</summary>
    public static bool Selects(this AnalysisResults results) => results.Main().Method.Selects;

    /// <summary>"schools" for tasks by school, where the column's name is a word whose plural is safe.</summary>
    public static string TaskNoun(this AnalysisResults results) =>
        results.Settings.By?.TrimEnd('#') is { Length: > 2 } column && column.All(char.IsAsciiLetterLower)
            && !"shxyz".Contains(column[^1])
            ? $"{column}s"
            : "tasks";

    public static string PredictorNoun(this AnalysisResults results) => results.ExplainedVariance.Length > 0
        ? "component"
        : "predictor";

    public static string AdjustedFor(this AnalysisResults results) => (results.Covariates, results.Kept) switch
    {
        var (covariates, kept) when covariates.Length + kept.Length == 1 => covariates.Concat(kept).First(),
        (_, []) => "the covariates",
        ([], _) => "the kept terms",
        _ => "the covariates and kept terms",
    };

    public static string RowNoun(this AnalysisResults results) => results.Rows.IdColumn is null ? "row" : "subject";

    public static string MapName(this AnalysisResults results, ConnectomeMap map, string task) =>
        results.Connectomes.Length > 1 ? $"{task}: {map.Source}" : task;

    public static bool HasCorrelatedErrors(this AnalysisResults results)
    {
        var rho = results.ErrorCorrelation;
        for (var k = 0; k < rho.Length; k++)
        {
            if (Array.FindIndex(rho[k], 0, k, value => value is > 0 or < 0) >= 0)
                return true;
        }

        return false;
    }

    /// <summary>
    /// The share of variance in the components, rounded so that less than all of it never reads as 100%.
    /// </summary>
    public static string VarianceKept(this AnalysisResults results)
    {
        var percent = 100 * results.ExplainedVariance.Sum();
        return percent is >= 99.95 and < 100 - 1e-9 ? "over 99.9%" : $"{Numbers.Fixed(percent, 1)}%";
    }

    /// <summary>"1.52 (0.31 to 2.70)", on the interval's own scale.</summary>
    public static string InWords(this Interval interval) => Effect.Of(interval, EffectScale.Difference).InWords();

    public static string PairName(string first, string second) => first == second
        ? $"within {first}"
        : $"{first}–{second}";

    public static string NetworkMeansMeaning(this AnalysisResults results) => Sentences(
        "Each is the mean of a task’s map over the edges within a network or between two, in the response’s units for "
            + "one unit of an edge.",
        results.MapsAreLogarithms(),
        results.Main().Method.MapsFullModel && results.Selects()
            ? $"The map is that of the model with all {results.PredictorNoun()}s, not that of the selected ones."
            : null,
        results.ExplainedVariance.Length > 0
            ? "This is the components’ view of the map, and no test of where an effect lies: one in a single pair of "
                + "networks spreads to many others."
            : "These describe the fitted model, and are no test of where an effect lies.");

    public static string SettingName(this StudyResults results, StudyCell cell) =>
        (results.SweptKeys, cell.Setting) switch
        {
            ([], _) => "All replications",
            (["mean"], [var mean]) => CalibrationSetting(mean),
            _ => string.Join(", ", results.SweptKeys.Zip(cell.Setting, (key, value) => $"{key} = {value}")),
        };

    public static string CalibrationSetting(string mean) => mean switch
    {
        "none" => "no signal",
        "resampled" => "no signal and resampled errors",
        "fitted" => "the fitted signal",
        CalibrationResults.FullMean => "every predictor’s effect",
        _ => $"mean = {mean}",
    };

    /// <summary>"0.89", or "0.88 to 0.91" where the rounded values differ.</summary>
    public static string Span(double[] values, Func<double, string> format)
    {
        var sorted = Comparing.Quantiles.Sorted(values);
        return sorted.Length == 0 ? Numbers.Missing
            : format(sorted[0]) == format(sorted[^1]) ? format(sorted[0])
            : $"{format(sorted[0])} to {format(sorted[^1])}";
    }

    public static string Capitalized(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    public static string Are(int count) => count == 1 ? "is" : "are";

    public static string Sentences(params string?[] sentences) =>
        string.Join(' ', sentences.Where(sentence => !string.IsNullOrEmpty(sentence)));
}
