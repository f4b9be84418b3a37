using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The sentences that open the report of a calibration. Each method answers two questions.</summary>
internal static class CalibrationFindings
{
    public const string TwoAims =
        "A method’s own target is the coefficient in the model that it fitted. The true coefficient is the one that "
        + "generated the responses, in the model with all predictors: the predictor’s own effect.";

    private const int MostReplications = 100_000;

    public static string[] Of(StudyResults results)
    {
        StudyCell[][] methods = [.. results.Cells.GroupBy(cell => cell.Method).Select(cells => cells.ToArray())];
        var alike = methods.GroupBy(Outcomes, cells => cells[0].Shown()).Select(group => Clause(group.Key, [.. group]));
        return
        [
            $"In a check of {Numbers.Percent(results.Settings.Level)} intervals on these data, "
                + $"{string.Join("; ", alike)}.",
            TwoAims,
            .. methods.SelectMany(Explained),
            .. Remedy(results.Cells, results.Settings.Replications) is { } remedy ? [remedy] : (string[])[],
        ];
    }

    /// <summary>"passes for its own target but fails for the true coefficient".</summary>
    public static string InWords(StudyCell[] cells) => Predicate(Outcomes(cells), isPlural: false);

    /// <summary>Null where no valid method has an inconclusive check that more replications could settle.</summary>
    public static string? Remedy(StudyCell[] cells, int replications)
    {
        const int Round = 500;
        var open = cells.Where(cell => cell.IsValid).SelectMany(cell => cell.Verdicts)
            .Where(verdict => verdict is { Outcome: VerdictOutcome.Inconclusive, Coverage.Intervals: > 0 });
        return open.Max(verdict => (double?)verdict.Growth) is { } growth
            ? "More replications may settle what is inconclusive: try calibrate.replications: "
                + $"{Math.Min(MostReplications, Round * Math.Ceiling(growth * replications / Round))}."
            : null;
    }

    /// <summary>A sentence for each aim, or one for both where they agree.</summary>
    public static string[] Explained(StudyCell[] cells)
    {
        string Of(Aim aim, string name) =>
            $"{cells[0].Shown()} {Verb(CalibrationResults.Worst(cells, aim))} for {name}: {Evidence(cells, aim)}.";
        var (own, truth) = Outcomes(cells);
        if (own == truth && Evidence(cells, Aim.OwnTarget) == Evidence(cells, Aim.Truth))
            return [Of(Aim.OwnTarget, "both")];

        // The control is there to fail, and one sentence shows whether it does.
        string[] both = [Of(Aim.OwnTarget, "its own target"), Of(Aim.Truth, "the true coefficient")];
        return cells[0].IsValid ? both : both[..1];
    }

    public static string Percent(double share) => Numbers.Fixed(100 * share, 1) + "%";

    // The coverage behind a method's verdict on one aim.
    private static string Evidence(StudyCell[] cells, Aim aim)
    {
        var worst = CalibrationResults.Worst(cells, aim);
        (string Setting, Verdict Verdict)[] deciding =
        [
            .. from cell in cells
               from verdict in cell.Verdicts
               where verdict.Aim == aim && verdict.Outcome == worst
               select (CalibrationSetting(cell.Setting[0]), verdict),
        ];
        string OfKind(IGrouping<bool, (string Setting, Verdict Verdict)> kind)
        {
            var each = worst == VerdictOutcome.Pass
                ? Span([.. kind.Select(one => one.Verdict.Coverage.Share)], Percent)
                : Wording.List(kind.Select(one => $"{Measured(one.Verdict)} with {one.Setting}"));
            return $"{(kind.Key ? "kept" : "selected")} predictors covered {each}";
        }

        var kinds = deciding.GroupBy(one => one.Verdict.IsOfKept).OrderBy(kind => kind.Key);
        return string.Join("; ", kinds.Select(OfKind));
    }

    private static (VerdictOutcome Own, VerdictOutcome Truth) Outcomes(StudyCell[] cells) =>
        (CalibrationResults.Worst(cells, Aim.OwnTarget), CalibrationResults.Worst(cells, Aim.Truth));

    private static string Clause((VerdictOutcome, VerdictOutcome) outcomes, string[] methods) =>
        $"{Wording.List(methods)} {Predicate(outcomes, methods.Length > 1)}";

    private static string Predicate((VerdictOutcome Own, VerdictOutcome Truth) outcomes, bool isPlural)
    {
        var own = $"{Verb(outcomes.Own, isPlural)} for {(isPlural ? "their" : "its")} own target";
        var link = outcomes.Own == VerdictOutcome.Pass || outcomes.Truth == VerdictOutcome.Pass ? "but" : "and";
        return outcomes.Own == outcomes.Truth
            ? $"{own} and for the true coefficient"
            : $"{own} {link} {Verb(outcomes.Truth, isPlural)} for the true coefficient";
    }

    private static string Verb(VerdictOutcome outcome, bool isPlural = false) => outcome switch
    {
        VerdictOutcome.Pass => isPlural ? "pass" : "passes",
        VerdictOutcome.Inconclusive => isPlural ? "are inconclusive" : "is inconclusive",
        VerdictOutcome.Fail => isPlural ? "fail" : "fails",
    };

    private static string Measured(Verdict verdict) => verdict switch
    {
        { Culprits: [var worst, ..] } => $"as little as {Percent(worst.Covered / (double)worst.Intervals)} "
            + $"({worst.Name})",
        { Coverage.Intervals: 0 } => "nothing, as none was selected,",
        { Outcome: VerdictOutcome.Inconclusive } =>
            $"{Percent(verdict.Coverage.Share)} (of {verdict.Coverage.Intervals:N0})",
        _ => Percent(verdict.Coverage.Share),
    };
}
