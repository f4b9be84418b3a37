using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// How much a stretch of the line could matter, were all of it put on the wrong side of the region: its probability over the region's,
/// at the values of beta where the pivot is read. Positions are in standard deviations of t.
/// </summary>
internal sealed class Influence
{
    // The limits of a 99% interval stand in for those of any level, so that the level changes no estimate and no p-value.
    private const double Tail = 0.005;

    private readonly (double Beta, double LogMass)[] limits = [];
    private readonly (double Beta, double LogMass) zero;

    private Influence()
    {
    }

    private Influence(Pivot pivot, double zero)
    {
        double lower = pivot.Root(1 - Tail, pivot.Observed, 0.01), upper = pivot.Root(Tail, pivot.Observed, 0.01);
        limits = [.. Enumerable.Range(0, 5).Select(i => lower + (i * (upper - lower) / 4)).Select(beta => (beta, pivot.LogMass(beta)))];
        this.zero = (zero, pivot.LogMass(zero));
    }

    /// <summary>Every stretch matters fully.</summary>
    public static Influence Everywhere { get; } = new();

    /// <param name="pivot">With the region as it is known so far, on a scale where t has standard deviation 1.</param>
    /// <param name="zero">Where beta = 0 lies on that scale.</param>
    public static Influence Of(Pivot pivot, double zero) => new(pivot, zero);

    public double OnInterval(double from, double to)
    {
        var most = limits.Length == 0 ? double.PositiveInfinity : 0;
        foreach (var limit in limits)
            most = Math.Max(most, Ratio(from, to, limit));
        return most;
    }

    public double OnPValue(double from, double to) => limits.Length == 0 ? double.PositiveInfinity : Ratio(from, to, zero);

    private static double Ratio(double from, double to, (double Beta, double LogMass) at) =>
        Math.Exp(Normal.LogInterval(from - at.Beta, to - at.Beta) - at.LogMass);
}
