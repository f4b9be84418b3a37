namespace MtlSi.Statistics.Simulation;

/// <summary>How often some intervals held what they should.</summary>
/// <param name="Intervals">Their number, over all replications.</param>
/// <param name="Share">NaN where there are none.</param>
/// <param name="Error">The standard error of that share.</param>
internal sealed record Coverage(long Intervals, double Share, double Error)
{
    /// <summary>Intervals of one replication are dependent, so those are the units of a ratio estimator.</summary>
    public static Coverage Pooled(IReadOnlyList<(int Intervals, int Covered)> replications)
    {
        var intervals = replications.Sum(one => (long)one.Intervals);
        var share = replications.Sum(one => (long)one.Covered) / (double)intervals;
        if (replications.Count(one => one.Intervals > 0) < 2)
            return new(intervals, share, double.NaN);
        var count = replications.Count;
        var squares = replications.Sum(one => Math.Pow(one.Covered - (share * one.Intervals), 2));
        return new(intervals, share, Math.Sqrt(squares * count / (count - 1)) / intervals);
    }
}
