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
            "design", "Design", "What all the settings share.",
            [new("Key", ColumnKind.Text), new("Value", ColumnKind.Text)],
            Array.ConvertAll(settings.Design, entry => new Row([new(entry.Key), new(entry.Value)])));
        var summary = Summary(results, StudyColumns.Of(results));
        Section[] sections =
        [
            Section.Of("summary", "Summary", "", figures.OwnCoverage(), figures.TrueCoverage(), summary),
            Section.Of(
                "replications", "Replications",
                "One replication has few intervals, so its coverage scatters even for a valid method.",
                figures.CoverageBoxes(),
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

    public static Table Summary(StudyResults results, StudyColumn[] scores)
    {
        Row RowOf(StudyCell cell) => new(
        [
            .. cell.Setting.Append(cell.Shown()).Select(value => new Cell(value)),
            .. scores.Select(score => score.Of(cell)),
        ]);
        Column[] columns =
        [
            .. results.SweptKeys.Append("Method").Select(key => new Column(key, ColumnKind.Choice)),
            .. scores.Select(score => score.Column),
        ];
        var rows = Array.ConvertAll(results.Cells, RowOf);
        return new("summary", "Summary", StudyColumns.Caption(scores), columns, rows)
        {
            IsInteractive = rows.Length > 10,
        };
    }
}
