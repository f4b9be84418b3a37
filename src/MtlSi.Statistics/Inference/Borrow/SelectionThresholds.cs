namespace MtlSi.Statistics.Inference;

/// <summary>A table of statistics with the threshold of each. All four are by predictor and then by task.</summary>
/// <param name="Estimates">Null where there is none.</param>
/// <param name="PValues">P.</param>
/// <param name="Weights">w.</param>
/// <param name="Chances">A statistic is selected if its P is no larger.</param>
/// <param name="Rate">q.</param>
internal sealed record SelectionThresholds(
    PlainEstimate?[][] Estimates, double[][] PValues, double[][] Weights, double[][] Chances, double Rate)
{
    /// <summary>As <c>borrow</c> sets them in the model with all predictors.</summary>
    public static SelectionThresholds Of(StatisticTable table, double level)
    {
        var (rate, pValues, weights) = (Math.Round(1 - level, 12), table.PValues(), BorrowedWeights.Of(table));
        var nulls = WeightedSelection.Nulls(pValues, weights, table.Correlation);
        var chances = WeightedSelection.Chances(pValues, weights, table.Correlation, rate, nulls);
        return new(table.Estimates, pValues, weights, chances, rate);
    }

    /// <summary>The rows that a task selects, ascending, with their intervals.</summary>
    public (int Row, Interval Interval)[] Selected(int task)
    {
        bool IsSelected(int j) => Estimates[j][task] is not null && PValues[j][task] <= Chances[j][task];
        var rows = Array.FindAll(Arrays.Indices(Estimates.Length), IsSelected);
        Interval IntervalOf(int j) =>
            new ThresholdPivot(Estimates[j][task]!, Chances[j][task]).Infer(Rate) with { Weight = Weights[j][task] };
        return Work.Map(rows.Length, i => (rows[i], IntervalOf(rows[i])));
    }
}
