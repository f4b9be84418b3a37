namespace MtlSi.Statistics.Families;

/// <summary>The log odds of being at or below each level but the last, at a linear predictor of 0.</summary>
/// <param name="Levels">The values of the response, ascending.</param>
/// <param name="Cuts">One fewer, ascending.</param>
internal sealed record Thresholds(double[] Levels, double[] Cuts) : Intercepts
{
    public static double Logistic(double value) => 1 / (1 + Math.Exp(-value));

    /// <summary>Of each level.</summary>
    public double[] Chances(double eta) =>
        Array.ConvertAll(Arrays.Indices(Levels.Length), level => Chance(level, eta));

    public double Chance(int level, double eta)
    {
        // A product loses no digits where the difference of two cumulative chances would.
        var (lower, upper) = (Cut(level - 1), Cut(level));
        return Logistic(upper - eta) * Logistic(eta - lower) * (1 - Math.Exp(lower - upper));
    }

    /// <summary>The chance of a lower level, less that of a higher one.</summary>
    public override double[] Residuals(Response response, double[] eta)
    {
        double OfRow(double value, int i)
        {
            var upTo = Arrays.CountUpTo(Levels, value);
            var below = Arrays.CountUpTo(Levels, Math.BitDecrement(value));
            return Logistic(Cut(below - 1) - eta[i]) - Logistic(eta[i] - Cut(upTo - 1));
        }

        return [.. response.Values.Select(OfRow)];
    }

    private double Cut(int level) =>
        level < 0 ? double.NegativeInfinity : level < Cuts.Length ? Cuts[level] : double.PositiveInfinity;
}
