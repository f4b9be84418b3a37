namespace MtlSi.Statistics.Evaluation;

/// <summary>One task's plain estimate of every column, and the intervals of those that it selected.</summary>
/// <param name="Estimates">For one unit of each column; NaN where it was not fitted.</param>
/// <param name="StandardErrors">Likewise.</param>
/// <param name="Freedoms">Likewise.</param>
/// <param name="PValues">With no allowance for selection; NaN where there is none.</param>
/// <param name="Weights">Each column's share of the error budget.</param>
/// <param name="Sds">Each column's standard deviation after the covariates.</param>
/// <param name="Selected">Ascending by column.</param>
internal sealed record TaskEffects(
    double[] Estimates,
    double[] StandardErrors,
    double[] Freedoms,
    double[] PValues,
    double[] Weights,
    double[] Sds,
    (int Column, Interval Interval)[] Selected)
{
    /// <summary>
    /// At most how many false discoveries the task should get. The rate is that of all tasks together.
    /// </summary>
    public double ByChance { get; init; }

    /// <summary>For no effect of any column, with no help from other tasks, by the rule of Simes (1986).</summary>
    public double OwnPValue { get; init; }

    /// <summary>Those that are discoveries, the clearest first.</summary>
    public (int Column, Interval Interval)[] Found(double rate) =>
        [.. Selected.Where(one => one.Interval.PValue <= rate).OrderBy(one => PValues[one.Column])];
}

/// <summary>The effects of some columns on every task, which have one false discovery rate.</summary>
internal sealed record EffectTable(string[] Columns, TaskEffects[] Tasks)
{
    public Notice[] Notices { get; init; } = [];

    /// <param name="columns">The names of the thresholds' rows.</param>
    /// <param name="thresholds">The statistics and their selection.</param>
    /// <param name="set">The rows.</param>
    /// <param name="norms">By task, those of the columns after its covariates.</param>
    public static EffectTable Of(string[] columns, SelectionThresholds thresholds, TrainingSet set, double[][] norms)
    {
        TaskEffects OfTask(int k)
        {
            double[] Each(Func<PlainEstimate, double> of) =>
                Array.ConvertAll(thresholds.Estimates, row => row[k] is { } one ? of(one) : double.NaN);
            double[] WhereTested(double[][] values) =>
                [.. values.Zip(thresholds.Weights, (row, weights) => weights[k] > 0 ? row[k] : double.NaN)];
            return new(
                Each(one => one.Theta),
                Each(one => one.StandardError),
                Each(one => one.Freedom),
                WhereTested(thresholds.PValues),
                WhereTested(thresholds.Weights),
                norms[k].Times(1 / Math.Sqrt(set.DesignOf(k).Design.Freedom)),
                thresholds.Selected(k))
            {
                OwnPValue = Simes([.. WhereTested(thresholds.PValues).Where(double.IsFinite).Order()]),
                ByChance = thresholds.Rate * thresholds.Chances.Sum(row => row[k]),
            };
        }

        return new(columns, Work.Map(norms.Length, OfTask));
    }

    private static double Simes(double[] ascending) =>
        ascending.Select((p, rank) => p * ascending.Length / (rank + 1)).Append(1).Min();
}
