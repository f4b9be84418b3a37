using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Output;

/// <summary>
/// The tidy tables and results.json of a study or a calibration. Columns may be added at the end, never renamed or
/// moved.
/// </summary>
internal static class StudyTables
{
    private static readonly string[] ScoreColumns =
        ["method", "penalty", "coverage", "coverage_se", "length", "f1", "selected", "intervals",
            "validation_mse", "valid"];

    private static readonly string[] AddedColumns =
        ["relative_length", "fdr", "fdr_se", "true_discoveries", "kept_coverage", "overall_rate"];

    public static TidyTable[] Of(StudyResults results)
    {
        var summary = new TidyTable("summary", [.. results.SweptKeys, .. ScoreColumns, "verdict", .. AddedColumns]);
        var penalties = new TidyTable("penalties", [.. results.SweptKeys, .. ScoreColumns, "chosen"]);
        var replications = new TidyTable(
            "replications",
            [.. results.SweptKeys, "method", "replication", "penalty", "coverage", "length", "f1", "selected",
                "validation_mse", "valid"]);
        foreach (var cell in results.Cells)
        {
            var verdict = cell.Verdict is null ? null : Words.Of(cell.Verdict.Outcome);
            summary.Add([.. Scores(cell, cell.Summary), verdict, .. Added(cell.Summary)]);
            foreach (var scores in cell.Path)
                penalties.Add([.. Scores(cell, scores), scores.Penalty == cell.Summary.Penalty]);
            foreach (var (number, penalty, coverage, length, f1, selected, mse) in cell.Replications)
                replications.Add([.. cell.Setting, cell.Method.Label, number, penalty, coverage, length, f1, selected,
                    mse, cell.IsValid]);
        }

        if (!results.Settings.IsCalibration)
            summary = summary.Without("verdict");
        if (!results.HasNewColumns())
            summary = summary.Without(AddedColumns);
        return [summary, penalties, replications];
    }

    /// <summary>An analysis's own calibration, with the columns of summary.csv.</summary>
    public static TidyTable Calibration(CalibrationResults? calibration)
    {
        var table = new TidyTable("calibration", ["mean", .. ScoreColumns, "verdict", .. AddedColumns]);
        foreach (var cell in calibration?.Cells ?? [])
            table.Add([.. Scores(cell, cell.Summary), Words.Of(cell.Verdict!.Outcome), .. Added(cell.Summary)]);
        return table;
    }

    public static Fields Document(StudyResults results, TidyTable[] tables)
    {
        var settings = results.Settings;
        var document = CommonFields.Start(
            settings.IsCalibration ? "calibration" : "study", results.Title, results.Notices);
        document["settings"] = new Fields
        {
            ["seed"] = settings.Fit.Seed,
            ["level"] = settings.Level,
            ["target"] = Words.Of(settings.Fit.Inference.Target),
            ["v"] = settings.Fit.Selection.V,
            ["replications"] = settings.Replications,
            ["tuned_in_each_replication"] = settings.TunedInEachReplication,
            ["noise_estimated"] = settings.Fit.Noise.Sd is null,
        };
        document["design"] = Array.ConvertAll(
            settings.Design, entry => new Fields { ["key"] = entry.Key, ["value"] = entry.Value });
        document["swept_keys"] = results.SweptKeys;
        foreach (var table in tables)
            document[table.Name] = table;
        document["provenance"] = CommonFields.Provenance(results.Provenance);
        return document;
    }

    private static object?[] Added(StudyScores s) =>
        [s.RelativeLength, s.Fdr, s.FdrSe, s.TrueDiscoveries, s.KeptCoverage, s.OverallRate];

    private static object?[] Scores(StudyCell cell, StudyScores s) =>
        [.. cell.Setting, cell.Method.Label, s.Penalty, s.Coverage, s.CoverageSe, s.Length, s.F1, s.Selected,
            s.Intervals, s.ValidationMse,
            cell.IsValid];
}
