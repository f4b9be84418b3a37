using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>What an analysis's report says of its own calibration.</summary>
internal static class CalibrationSummary
{
    public static bool FailedCalibration(this AnalysisResults results) =>
        results.Calibration is { } calibration
        && CalibrationResults.Worst(calibration.Of(results.Main().Method), Aim.OwnTarget) == VerdictOutcome.Fail;

    public static string? Finding(AnalysisResults results)
    {
        if (results.Calibration?.Of(results.Main().Method) is not { } cells)
            return null;
        return Sentences(
            $"Calibration on responses simulated for these data: {Outcome(results, cells)}",
            CalibrationFindings.Remedy(cells, results.Calibration.Replications));
    }

    public static string? Methods(AnalysisResults results)
    {
        if (results.Calibration is not { } calibration)
            return null;
        var cells = calibration.Of(results.Main().Method);
        return Sentences(
            StudyMethods.Calibration(
                calibration.Replications, cells.Select(cell => CalibrationSetting(cell.Setting[0]))),
            CalibrationFindings.TwoAims,
            $"In that check {Outcome(results, cells)}");
    }

    public static Table? Table(AnalysisResults results)
    {
        if (results.Calibration is not { } calibration)
            return null;
        var scores = StudyColumns.OfVerdicts(calibration.Cells);
        Row RowOf(StudyCell cell) => new(
            [new(cell.Shown()), new(CalibrationSetting(cell.Setting[0])), .. scores.Select(score => score.Of(cell))],
            cell.Method == results.Main().Method);
        Column[] columns =
        [
            new("Method", ColumnKind.Text), new("Simulated with", ColumnKind.Text),
            .. scores.Select(score => score.Column),
        ];
        var caption = Sentences(
            $"The {Numbers.Percent(results.Settings.Level)} intervals in "
                + $"{Wording.Count(calibration.Replications, "replication")} on these data.",
            StudyColumns.Caption(scores),
            calibration.Cells.Any(cell => !cell.IsValid)
                ? "A method marked invalid is a control, and may fail."
                : null);
        var rows = calibration.Cells.GroupBy(cell => cell.Method).SelectMany(method => method.Select(RowOf));
        return new("calibration", "Calibration", caption, columns, [.. rows]);
    }

    private static string Outcome(AnalysisResults results, StudyCell[] cells) =>
        $"the method {CalibrationFindings.InWords(cells)}, at level {Numbers.Percent(results.Settings.Level)}. "
        + Sentences(CalibrationFindings.Explained(cells));
}
