using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>One score of a study's rounded table, and the sentence of the caption that explains it.</summary>
internal sealed record StudyColumn(Column Column, Func<StudyCell, Cell> Of, string? Meaning);

/// <summary>The scores that tables show. Templates find cells by position, so a new one goes last.</summary>
internal static class StudyColumns
{
    public static StudyColumn[] Of(StudyResults results) =>
    [
        Fixed("Penalty", score => score.Penalty, 2,
            results.Settings.TunedInEachReplication ? "The penalty is the median of those chosen." : null),
        .. OwnCoverage(),
        Length(),
        Fixed("F1", score => score.F1, 2, "F1 is the median, of significant coefficients against true signals."),
        Selected(),
        .. results.HasNewColumns() ? Discoveries() : [],
        .. Kept(results.Cells),
        .. IfMeasured(results.Cells, "Overall", score => score.OverallRate,
            "Overall is how often the overall test rejects for a task with no signal."),
        .. results.Settings.IsCalibration ? [OwnVerdict()] : (StudyColumn[])[],
        .. TrueCoverage(results.Cells),
        .. IfMeasured(results.Cells, "Terms true", score => score.TermsOfTruth.Share,
            "Terms true is that share among terms of several columns, such as factors."),
        .. results.Settings.IsCalibration ? [TrueVerdict()] : (StudyColumn[])[],
    ];

    /// <summary>Just what a calibration's verdicts rest on.</summary>
    public static StudyColumn[] OfVerdicts(StudyCell[] cells) =>
    [
        new(new("Intervals"), cell => Cell.Count(cell.Summary.Intervals), Meaning: null),
        .. OwnCoverage(),
        Discoveries()[0],
        OwnVerdict(),
        .. Kept(cells),
        .. TrueCoverage(cells),
        TrueVerdict(),
    ];

    public static string Caption(StudyColumn[] columns) => Phrases.Sentences([.. columns.Select(one => one.Meaning)]);

    private static StudyColumn[] OwnCoverage() =>
    [
        Fixed("Coverage", score => score.Coverage, 3,
            "Coverage is the share of all intervals that hold their own target, and SE its standard error."),
        Fixed("SE", score => score.CoverageSe, 3, meaning: null),
    ];

    private static StudyColumn[] TrueCoverage(StudyCell[] cells) =>
    [
        Fixed("True", score => score.OfTruth.Share, 3, "True is the share that hold the true coefficient."),
        .. IfMeasured(cells, "Kept true", score => score.KeptOfTruth.Share, "Kept true is that of kept predictors."),
    ];

    private static StudyColumn OwnVerdict() =>
        Verdict("Verdict", Aim.OwnTarget, "Verdict judges the own targets, of selected and kept predictors alike.");

    private static StudyColumn TrueVerdict() =>
        Verdict("True verdict", Aim.Truth, "True verdict judges the true coefficients.");

    private static StudyColumn Length() => new(
        new("Length"), cell => Cell.Short(cell.Summary.Length), "Length is the mean, in standard errors.");

    private static StudyColumn Selected() =>
        Fixed("Selected", score => score.Selected, 1, "Selected is the mean number of coefficients.");

    private static StudyColumn[] Discoveries() =>
    [
        Fixed("FDR", score => score.Fdr, 3, "FDR is the mean share of discoveries that are false."),
        Fixed("Found", score => score.TrueDiscoveries, 1, "Found is the mean number that are true."),
    ];

    private static StudyColumn[] Kept(StudyCell[] cells) =>
        IfMeasured(cells, "Kept", score => score.Kept.Share, "Kept is the coverage of the kept predictors.");

    private static StudyColumn Verdict(string title, Aim aim, string meaning) =>
        new(new(title, ColumnKind.Text), cell => new(Words.Of(cell.OutcomeOf(aim))), meaning);

    private static StudyColumn[] IfMeasured(
        StudyCell[] cells, string title, Func<StudyScores, double> value, string? meaning) =>
        cells.Any(cell => double.IsFinite(value(cell.Summary))) ? [Fixed(title, value, 3, meaning)] : [];

    private static StudyColumn Fixed(string title, Func<StudyScores, double> value, int decimals, string? meaning) =>
        new(new(title), cell => Cell.Fixed(value(cell.Summary), decimals), meaning);
}
