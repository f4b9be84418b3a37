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
        Section[] sections =
        [
            Section.Of("summary", "Summary", "", figures.Coverage(), Summary(results)),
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

    public static Table Summary(StudyResults results)
    {
        static Measured Fixed(string title, Func<StudyScores, double> value, int decimals) =>
            new(new(title), cell => Cell.Fixed(value(cell.Summary), decimals));
        bool Exists(Func<StudyScores, double> value) => results.Cells.Any(cell => double.IsFinite(value(cell.Summary)));

        List<Measured> measures =
        [
            new(new("Method", ColumnKind.Choice), cell => new(cell.Shown())),
            Fixed("Penalty", score => score.Penalty, 2),
            Fixed("Coverage", score => score.Coverage, 3),
            Fixed("SE", score => score.CoverageSe, 3),
            new(new("Length"), cell => Cell.Short(cell.Summary.Length)),
            Fixed("F1", score => score.F1, 2),
            Fixed("Selected", score => score.Selected, 1),
        ];
        var caption =
            "Coverage over all intervals with its standard error (SE), the mean length of an interval in standard "
            + "errors, the median F1 of the significant coefficients against the true signals, and the mean "
            + "number selected."
            + (results.Settings.TunedInEachReplication ? " The penalty is the median of those chosen." : "");
        if (results.HasNewColumns())
        {
            measures.AddRange(Fixed("FDR", score => score.Fdr, 3), Fixed("Found", score => score.TrueDiscoveries, 1));
            caption += " FDR is the mean share of discoveries that are false, and Found the mean number that are true.";
        }

        if (Exists(score => score.KeptCoverage))
        {
            measures.Add(Fixed("Kept", score => score.KeptCoverage, 3));
            caption += " Kept is the coverage of the kept predictors.";
        }

        if (Exists(score => score.OverallRate))
        {
            measures.Add(Fixed("Overall", score => score.OverallRate, 3));
            caption += " Overall is how often the overall test rejects for a task with no signal.";
        }

        if (results.Settings.IsCalibration)
            measures.Add(new(new("Verdict", ColumnKind.Text), cell => new(VerdictOf(cell))));

        Row RowOf(StudyCell cell) =>
            new([.. cell.Setting.Select(value => new Cell(value)), .. measures.Select(measure => measure.Of(cell))]);
        Column[] columns =
            [.. results.SweptKeys.Select(key => new Column(key, ColumnKind.Choice)),
                .. measures.Select(one => one.Column)];
        var rows = Array.ConvertAll(results.Cells, RowOf);
        return new("summary", "Summary", caption, columns, rows) { IsInteractive = rows.Length > 10 };
    }

    private static string VerdictOf(StudyCell cell) => cell.Verdict is { } verdict
        ? Words.Of(verdict.Outcome)
        : Numbers.Missing;

    private sealed record Measured(Column Column, Func<StudyCell, Cell> Of);
}
