namespace MtlSi.Statistics;

/// <summary>A way of selecting, bound to the data of its tasks.</summary>
/// <param name="Selector">What selects.</param>
/// <param name="FreshRows">Under data splitting, the rows that took no part in selecting.</param>
internal sealed record Procedure(Selector Selector, Problem? FreshRows = null)
{
    /// <summary>The data that the estimates come from.</summary>
    public Problem Inferred => FreshRows ?? Selector.Problem;

    public Selection Select(double penalty) => Admit(Selector.Select(penalty));

    public Selection[] Path(double[] penalties) => [.. Selector.Path(penalties).Select(Admit)];

    /// <summary>Checks the optimality conditions, on which every selective interval rests.</summary>
    public Conditioned Condition(Selection selection) => new(selection, ConditioningEvent.Of(Selector, selection));

    /// <summary>Whether the selective MLE predicts, which it can only after a randomized selection.</summary>
    public bool PredictsByMle(PredictionRule rule) => rule == PredictionRule.Estimate && Selector.V > 0;

    /// <summary>What predicts each task's new rows, after an admissible selection.</summary>
    public TaskPredictor[] Predictors(Selection selection, PredictionRule rule)
    {
        var slopes = PredictsByMle(rule)
            ? new SelectiveMle(Selector, selection).Coefficients()
            : LeastSquares.Coefficients(Inferred, selection.Supports);
        return [.. selection.Supports.Select((support, k) => new TaskPredictor(support, slopes[k]))];
    }

    // The fresh rows must be able to fit the selected model too.
    private Selection Admit(Selection selection)
    {
        if (FreshRows is null || selection.Inadmissible is not null)
            return selection;
        if (Selector.WhyInadmissible(FreshRows, selection.Supports) is { } reason)
            return selection with { Inadmissible = reason };

        bool IsSaturated(int task) => selection.Supports[task].Length == FreshRows.DesignOf(task).Freedom;
        return Arrays.Indices(selection.Supports.Length).Any(IsSaturated)
            ? selection with { Inadmissible = "it leaves none of the rows kept for inference to estimate the noise" }
            : selection;
    }
}

/// <summary>A selection that inference may condition on.</summary>
internal sealed record Conditioned(Selection Selection, ConditioningEvent Event);
