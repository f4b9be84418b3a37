using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Studies;

/// <summary>What to do about a calibration's failures, and which of them stop a strict one.</summary>
internal static class CalibrationWarnings
{
    /// <summary>A valid method's selected coefficients miss their own targets, under a sparse truth.</summary>
    public const string FailedCode = "calibration-failed";

    /// <summary>They do so only under the full fit, or only kept ones do.</summary>
    public const string ShortCode = "calibration-falls-short";

    private const int MostNamed = 5;

    /// <summary>Versions 1 and 2 were released with the first check alone, and keep their exit codes.</summary>
    public static bool StopsStrictRun(Notice notice, int version) =>
        notice.Code == FailedCode
        || (version >= 3 && notice.Code is ShortCode or CalibrationResults.MissesTruthCode);

    /// <summary>Every valid method answers for its own target, and the main one for the true coefficient too.</summary>
    public static IEnumerable<Notice> Of(StudyCell[] cells, MethodPlan plan)
    {
        var valid = Array.FindAll(cells, cell => cell.IsValid);
        bool FailsFirstCheck(StudyCell cell) => cell.Setting is not [CalibrationResults.FullMean]
            && cell.OutcomeOf(Aim.OwnTarget, isOfKept: false) == VerdictOutcome.Fail;
        if (Array.Find(valid, FailsFirstCheck) is { } failed)
            yield return Notice.Warning(FailedCode, OnErrors(failed.Method, plan));
        else if (Array.Find(valid, cell => cell.OutcomeOf(Aim.OwnTarget) == VerdictOutcome.Fail) is { } other)
            yield return Notice.Warning(ShortCode, OnErrors(other.Method, plan));

        var main = Array.FindAll(valid, cell => cell.Method == valid[0].Method);
        if (WorstMissOfTruth(main, isOfKept: true) is { } kept)
            yield return OnKept(kept);
        if (WorstMissOfTruth(main, isOfKept: false) is { } selected)
            yield return OnSelected(selected, main[0].Method);
    }

    // Where the intervals miss their own target about as often, the model is not to blame.
    private static Verdict? WorstMissOfTruth(StudyCell[] cells, bool isOfKept)
    {
        bool IsOfModel(Verdict own, Verdict truth) => own.Outcome != VerdictOutcome.Fail
            || truth.Coverage.Share + (2 * truth.Coverage.Error) < own.Coverage.Share;
        var misses =
            from cell in cells
            let truth = cell.VerdictOf(Aim.Truth, isOfKept)
            where truth?.Outcome == VerdictOutcome.Fail && IsOfModel(cell.VerdictOf(Aim.OwnTarget, isOfKept)!, truth)
            select truth;
        return misses.MinBy(verdict => verdict.Coverage.Share);
    }

    private static string OnErrors(Method method, MethodPlan plan) =>
        method.Preparation(plan.Fit.Noise).Errors == ErrorModel.Robust
            ? "A method covers too little even with robust errors; use one that passes, fewer components, or " +
                "transformed responses."
            : "A method covers too little on this data. Noise that differs between subjects or runs in families is " +
                "the usual cause; set noise.errors: robust, with a cluster if there is one, and calibrate again.";

    private static Notice OnKept(Verdict verdict)
    {
        var each = verdict.Culprits.Select(one => $"{one.Name} in {100.0 * one.Covered / one.Intervals:F0}%");
        var held = verdict.Culprits is []
            ? $"in {100 * verdict.Coverage.Share:F0}%"
            : $"for {Wording.List(each, MostNamed)}";
        var message = $"Intervals of kept predictors miss the true effect: they held it {held} of replications. " +
            "Predictors outside the fitted model confound them. Put the known confounders under covariates, or, if " +
            "the rows can carry every predictor, set inference.method: borrow.";
        return Notice.Warning(CalibrationResults.MissesTruthCode, message) with
        {
            Coefficients = Array.ConvertAll(verdict.Culprits, one => one.Name),
        };
    }

    private static Notice OnSelected(Verdict verdict, Method method) => Notice.Warning(
        CalibrationResults.MissesTruthCode,
        $"As few as {100 * verdict.Coverage.Share:F0}% of the intervals of {method.Label} held the predictor's true " +
        "effect, since a selected predictor also carries the effects of its correlates that were left out. Report " +
        "them as coefficients of the selected model. For each predictor's own effect, set inference.method: borrow, " +
        "with preprocess.pca if the rows cannot carry every predictor.");
}
