using MtlSi.Reporting.Figures;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>Puts the report of a study or a calibration together.</summary>
internal static class StudyReport
{
    public static Report Of(StudyResults results)
    {
        var (figures, settings) = (new StudyFigures(results), results.Settings);
        var design = settings.Design.Length == 0 ? null : new Table(
            "design", "Design", "What all the settings share.", [new("Key", ColumnKind.Text), new("Value", ColumnKind.Text)],
            Array.ConvertAll(settings.Design, entry => new Row([new(entry.Key), new(entry.Value)])));
        Section[] sections =
        [
            Section.Of("summary", "Summary", "", figures.Coverage(), Summary(results)),
            Section.Of(
                "replications", "Replications",
                "One replication has few intervals, so its coverage scatters even for a valid method.", figures.CoverageBoxes(),
                figures.LengthBoxes(), figures.F1Boxes()),
            Section.Of("penalty", "Penalty", "", figures.CoveragePath(), figures.LengthPath(), figures.F1Path()),
            Section.Of("design", "Design", "", design),
        ];
        return new()
        {
            Kind = settings.IsCalibration ? "calibration" : "study",
            Title = results.Title,
            Subtitle = string.Join(
                " · ", Wording.Count(results.Cells.DistinctBy(results.SettingName).Count(), "setting"),
                Wording.Count(results.Cells.DistinctBy(cell => cell.Method).Count(), "method"),
                Wording.Count(settings.Replications, "replication"), $"{Numbers.Percent(settings.Level)} intervals"),
            Findings = StudyFindings.Of(results),
            Notices = results.Notices,
            Sections = Array.FindAll(sections, section => section.Blocks.Length > 0),
            Methods = StudyMethods.Of(results),
            Record = RunRecord.Of(results.Provenance),
            Provenance = results.Provenance,
        };
    }

    public static Table Summary(StudyResults results)
    {
        Column[] columns =
        [
            .. results.SweptKeys.Select(key => new Column(key, ColumnKind.Choice)), new("Method", ColumnKind.Choice), new("Penalty"),
            new("Coverage"), new("SE"), new("Length"), new("F1"), new("Selected"), new("Verdict", ColumnKind.Text),
        ];
        var shown = results.Settings.IsCalibration ? columns.Length : columns.Length - 1;
        var rows = Array.ConvertAll(results.Cells, cell =>
        {
            var score = cell.Summary;
            Cell[] cells =
            [
                .. cell.Setting.Select(value => new Cell(value)), new(cell.Shown()), Cell.Fixed(score.Penalty, 2),
                Cell.Fixed(score.Coverage, 3), Cell.Fixed(score.CoverageSe, 3), Cell.Short(score.Length), Cell.Fixed(score.F1, 2),
                Cell.Fixed(score.Selected, 1), new(cell.Verdict?.Outcome.ToString().ToLowerInvariant() ?? Numbers.Missing),
            ];
            return new Row(cells[..shown]);
        });
        var caption = "Coverage over all intervals with its standard error (SE), the mean length of an interval in standard "
            + "errors, the median F1 of the significant coefficients against the true signals, and the mean number selected."
            + (results.Settings.TunedInEachReplication ? " The penalty is the median of those chosen." : "");
        return new("summary", "Summary", caption, columns[..shown], rows) { IsInteractive = rows.Length > 10 };
    }
}
