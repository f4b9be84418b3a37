using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>Words and groupings that sentences, tables and figures share.</summary>
internal static class Phrases
{
    public static string PredictorNoun(this AnalysisResults results) => results.ExplainedVariance.Length > 0 ? "component" : "predictor";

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

    /// <summary>The share of variance in the components, rounded so that less than all of it never reads as 100%.</summary>
    public static string VarianceKept(this AnalysisResults results)
    {
        var percent = 100 * results.ExplainedVariance.Sum();
        return percent is >= 99.95 and < 100 - 1e-9 ? "over 99.9%" : $"{Numbers.Fixed(percent, 1)}%";
    }

    /// <summary>The main method's coefficients by predictor, those significant for the most tasks first.</summary>
    public static IGrouping<string, CoefficientResult>[] SignalsByPredictor(this AnalysisResults results)
    {
        var (position, tasks) = (new Dictionary<string, int>(), results.Tasks.Length);
        for (var j = 0; j < results.Predictors.Length; j++)
            position[results.Predictors[j]] = j;
        return
        [
            .. results.Main().Coefficients.GroupBy(c => c.Predictor)
                .OrderBy(predictor => -predictor.Sum(c => c.Interval.IsSignificant ? tasks + 2 : 1))
                .ThenBy(predictor => position.GetValueOrDefault(predictor.Key, -1)),
        ];
    }

    public static string Rounded(this Interval interval, double value) => Numbers.Within(value, interval.Lower, interval.Upper);

    /// <summary>"1.52 (0.31 to 2.70)".</summary>
    public static string InWords(this Interval x) => $"{x.Rounded(x.Estimate)} ({x.Rounded(x.Lower)} to {x.Rounded(x.Upper)})";

    public static string SettingName(this StudyResults results, StudyCell cell) => (results.SweptKeys, cell.Setting) switch
    {
        ([], _) => "All replications",
        (["mean"], ["none"]) => "no signal",
        (["mean"], ["resampled"]) => "no signal and resampled errors",
        (["mean"], ["fitted"]) => "the fitted signal",
        _ => string.Join(", ", results.SweptKeys.Zip(cell.Setting, (key, value) => $"{key} = {value}")),
    };

    /// <summary>"0.89", or "0.88 to 0.91" where the rounded values differ.</summary>
    public static string Span(double[] values, Func<double, string> format)
    {
        var sorted = Comparing.Quantiles.Sorted(values);
        return sorted.Length == 0 ? Numbers.Missing
            : format(sorted[0]) == format(sorted[^1]) ? format(sorted[0])
            : $"{format(sorted[0])} to {format(sorted[^1])}";
    }

    public static string Are(int count) => count == 1 ? "is" : "are";

    public static string Sentences(params string?[] sentences) =>
        string.Join(' ', sentences.Where(sentence => !string.IsNullOrEmpty(sentence)));
}
