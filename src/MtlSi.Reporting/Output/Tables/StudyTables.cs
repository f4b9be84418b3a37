using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Output;

/// <summary>The tables of a study or a calibration.</summary>
internal static class StudyTables
{
    public static ResultTable<StudyResults> Summary { get; } = new("summary", results =>
        Summarize(results.SweptKeys, results.Cells, results.Settings.IsCalibration, results.HasNewColumns()))
    { Lock = new(Since: 1) };

    /// <summary>An analysis's own calibration.</summary>
    public static AnalysisTable Calibration { get; } = new("calibration", results =>
        Summarize(["mean"], results.Calibration?.Cells ?? [], isJudged: true, hasNewColumns: true))
    { Written = Written.JsonAndCsvUnlessEmpty };

    public static ResultTable<StudyResults> Penalties { get; } = new("penalties", results =>
        ByCell(results.SweptKeys, results.Cells, cell => cell.Path)
            .Scores()
            .Value("chosen", row => row.Item.Penalty == row.Cell.Summary.Penalty));

    public static ResultTable<StudyResults> Replications { get; } = new("replications", results =>
        ByCell(results.SweptKeys, results.Cells, cell => cell.Replications)
            .Value("replication", row => row.Item.Replication)
            .Value("penalty", row => row.Item.Penalty)
            .Value("coverage", row => row.Item.Coverage)
            .Value("length", row => row.Item.Length)
            .Value("f1", row => row.Item.F1)
            .Value("selected", row => row.Item.Selected)
            .Value("validation_mse", row => row.Item.ValidationMse)
            .Value("valid", row => row.Cell.IsValid));

    private static TidyTable<(StudyCell Cell, StudyScores Item)> Summarize(
        string[] keys, StudyCell[] cells, bool isJudged, bool hasNewColumns) =>
        ByCell<StudyScores>(keys, cells, cell => [cell.Summary])
            .Scores()
            .ThenIf(isJudged)
            .Text("verdict", row => Verdict(row.Cell, Aim.OwnTarget, isOfKept: false))
            .ThenIf(hasNewColumns)
            .Value("relative_length", row => row.Item.RelativeLength)
            .Value("fdr", row => row.Item.Fdr)
            .Value("fdr_se", row => row.Item.FdrSe)
            .Value("true_discoveries", row => row.Item.TrueDiscoveries)
            .Value("kept_coverage", row => row.Item.Kept.Share)
            .Value("overall_rate", row => row.Item.OverallRate)
            .Value("true_coverage", row => row.Item.OfTruth.Share)
            .Value("true_coverage_se", row => row.Item.OfTruth.Error)
            .Value("kept_true_coverage", row => row.Item.KeptOfTruth.Share)
            .Value("kept_true_coverage_se", row => row.Item.KeptOfTruth.Error)
            .Value("term_true_coverage", row => row.Item.TermsOfTruth.Share)
            .Value("term_true_coverage_se", row => row.Item.TermsOfTruth.Error)
            .ThenIf(isJudged)
            .Text("true_verdict", row => Verdict(row.Cell, Aim.Truth, isOfKept: false))
            .Text("kept_verdict", row => Verdict(row.Cell, Aim.OwnTarget, isOfKept: true))
            .Text("kept_true_verdict", row => Verdict(row.Cell, Aim.Truth, isOfKept: true))
            .LabelledBy([.. keys, "method"]);

    private static string? Verdict(StudyCell cell, Aim aim, bool isOfKept) =>
        cell.OutcomeOf(aim, isOfKept) is { } outcome ? Words.Of(outcome) : null;

    private static TidyTable<(StudyCell Cell, T Item)> ByCell<T>(
        string[] keys, StudyCell[] cells, Func<StudyCell, IEnumerable<T>> items)
    {
        var table = TidyTable.Of(cells.SelectMany(items, (cell, item) => (Cell: cell, Item: item)));

        // Not as text, so that the packages get numbers where a swept key has numbers.
        foreach (var (position, key) in keys.Index())
            table.Value(key, row => row.Cell.Setting[position]);
        return table.Text("method", row => row.Cell.Method.Label);
    }

    private static TidyTable<(StudyCell Cell, StudyScores Item)> Scores(
        this TidyTable<(StudyCell Cell, StudyScores Item)> table) => table
        .Value("penalty", row => row.Item.Penalty, Tolerance.Rounding)
        .Value("coverage", row => row.Item.Coverage, Tolerance.Proportion)
        .Value("coverage_se", row => row.Item.CoverageSe)
        .Value("length", row => row.Item.Length, Tolerance.Length)
        .Value("f1", row => row.Item.F1, Tolerance.Proportion)
        .Value("selected", row => row.Item.Selected, Tolerance.Rounding)
        .Value("intervals", row => row.Item.Intervals)
        .Value("validation_mse", row => row.Item.ValidationMse)
        .Value("valid", row => row.Cell.IsValid);
}
