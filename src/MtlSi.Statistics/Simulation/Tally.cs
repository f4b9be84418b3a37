namespace MtlSi.Statistics;

/// <summary>What one method's intervals came to in one replication.</summary>
/// <param name="Intervals">The number of intervals, one for each selected coefficient.</param>
/// <param name="Covered">Those that hold their own target.</param>
/// <param name="TotalLength">The sum of their lengths.</param>
/// <param name="Significant">Those that leave out 0.</param>
/// <param name="Found">The significant ones whose true coefficient is not 0.</param>
internal sealed record Tally(int Intervals, int Covered, double TotalLength, int Significant, int Found)
{
    public static Tally Zero { get; } = new(0, 0, 0, 0, 0);

    public double Coverage => Covered / (double)Intervals;

    public double Length => TotalLength / Intervals;

    public static Tally Of(Interval interval, double target, double lengthUnit, bool isSignal) => new(
        1, interval.Lower <= target && target <= interval.Upper ? 1 : 0, (interval.Upper - interval.Lower) / lengthUnit,
        interval.IsSignificant ? 1 : 0, interval.IsSignificant && isSignal ? 1 : 0);

    public static Tally Sum(IEnumerable<Tally> tallies) => tallies.Aggregate(Zero, (a, b) =>
        new(a.Intervals + b.Intervals, a.Covered + b.Covered, a.TotalLength + b.TotalLength, a.Significant + b.Significant,
            a.Found + b.Found));

    /// <summary>
    /// The standard error of the pooled coverage. Intervals of one replication are dependent, so the replications are the units
    /// of a ratio estimator.
    /// </summary>
    public static double CoverageError(IReadOnlyList<Tally> replications)
    {
        var (total, count) = (Sum(replications), replications.Count);
        if (replications.Count(tally => tally.Intervals > 0) < 2)
            return double.NaN;
        var squares = replications.Sum(tally => Math.Pow(tally.Covered - (total.Coverage * tally.Intervals), 2));
        return Math.Sqrt(squares * count / (count - 1)) / total.Intervals;
    }

    /// <summary>NaN where there is no signal to find.</summary>
    public double F1(int signals) => signals > 0 ? 2.0 * Found / (Significant + signals) : double.NaN;
}
