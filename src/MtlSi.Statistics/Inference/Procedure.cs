namespace MtlSi.Statistics;

/// <summary>How intervals are formed after a selection.</summary>
public enum IntervalMethod
{
    /// <summary>Exact for Gaussian errors of known covariance, and usually the shorter.</summary>
    Exact,

    /// <summary>Wald intervals around the selective maximum likelihood estimate.</summary>
    Mle,
}

/// <summary>What predicts held-out rows.</summary>
public enum PredictionRule
{
    /// <summary>Least squares on the selected predictors.</summary>
    Refit,

    /// <summary>The selective maximum likelihood estimate.</summary>
    Estimate,
}

/// <summary>
/// A way to select and then infer. A randomized selector gives <c>exact</c> and <c>mle</c>, or <c>lasso</c> if it is not joint. One
/// with v = 0 gives <c>split</c> if there are <paramref name="FreshRows"/> to infer on, and <c>naive</c> if there are none.
/// </summary>
internal sealed record Procedure(Selector Selector, Problem? FreshRows = null)
{
    /// <summary>The data that the estimates come from.</summary>
    public Problem Inferred => FreshRows ?? Selector.Problem;

    public Selection Select(double penalty) => Admit(Selector.Select(penalty));

    public Selection[] Path(double[] penalties) => [.. Selector.Path(penalties).Select(Admit)];

    /// <summary>The coefficients that predict new rows, in the user's units, on an admissible selection's supports.</summary>
    public double[][] Predictors(Selection selection, PredictionRule rule) => rule == PredictionRule.Estimate && Selector.V > 0
        ? new SelectiveMle(Selector, selection).Coefficients()
        : LeastSquaresIntervals.Refit(Inferred, selection.Supports);

    /// <summary>One interval for each target, or null where it is not estimable. <paramref name="method"/> counts only if v > 0.</summary>
    public Interval?[] Infer(ConditioningEvent conditioning, IntervalMethod method, TargetKind kind, Target[] targets, double level)
    {
        var selection = conditioning.Selection;
        return FreshRows is not null ? LeastSquaresIntervals.OnFreshRows(FreshRows, selection.Supports, kind, targets, level)
            : Selector.V == 0 ? LeastSquaresIntervals.Plain(Selector.Problem, selection.Supports, kind, targets, level)
            : method == IntervalMethod.Exact ? new ExactInference(Selector, selection).Infer(kind, targets, level)
            : new SelectiveMle(Selector, selection).Infer(kind, targets, level);
    }

    private Selection Admit(Selection selection)
    {
        if (FreshRows is null || selection.Inadmissible is not null)
            return selection;
        var saturated = Arrays.Indices(selection.Supports.Length).Any(k => selection.Supports[k].Length == FreshRows.DesignOf(k).Freedom);
        return selection with
        {
            Inadmissible = Selector.WhyInadmissible(FreshRows, selection.Supports)
                ?? (saturated ? "it leaves none of the rows kept for inference to estimate the noise" : null),
        };
    }
}
