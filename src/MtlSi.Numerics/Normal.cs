using System.Runtime.CompilerServices;

namespace MtlSi.Numerics;

/// <summary>
/// The standard normal distribution, with full relative accuracy in the tails. Arguments may be infinite.
/// </summary>
internal static class Normal
{
    private const double LogRootTwoPi = 0.9189385332046728;
    private const double InverseRootTwoPi = 0.3989422804014327;

    // Past this the upper tail is under the smallest double.
    private const double TailUnderflows = 39;

    // Newton's method converges quadratically, so a step this small leaves no error.
    private const double QuantileTolerance = 1e-9;

    // An interval is narrow if its width, and the change of the log density across it, are both under this.
    private const double Narrow = 0.25;
    private const int NarrowSeriesOrder = 12;

    public static double LogDensity(double z) => (-0.5 * z * z) - LogRootTwoPi;

    public static double Cdf(double z) => z < 0 ? UpperTail(-z) : 1 - UpperTail(z);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LogCdf(double z) =>
        z < 0 ? LogDensity(z) + Math.Log(MillsRatio.At(-z)) : LogOneMinus(UpperTail(z));

    /// <summary>The z with Cdf(z) = p, for p from 0 to 1.</summary>
    public static double Quantile(double p)
    {
        if (p is not (>= 0 and <= 1))
            throw new ArgumentOutOfRangeException(nameof(p), p, "a probability lies between 0 and 1");
        if (p == 0)
            return double.NegativeInfinity;
        if (p == 0.5)
            return 0;
        if (p > 0.5)
            return -Quantile(1 - p);

        // LogCdf is concave, so Newton's method climbs to the root from this lower bound without passing it.
        var z = -Math.Sqrt(-2 * Math.Log(2 * p));
        var logP = Math.Log(p);
        double step;
        do
        {
            step = (logP - LogCdf(z)) * MillsRatio.At(-z);
            z = Math.Min(0, z + step);
        }
        while (step > QuantileTolerance);
        return z;
    }

    /// <summary>log P(low &lt; Z &lt; high); minus infinity for an empty interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LogInterval(double low, double high)
    {
        if (double.IsNaN(low) || double.IsNaN(high))
            return double.NaN;
        if (low >= high)
            return double.NegativeInfinity;

        // By symmetry, the middle can be put at 0 or above.
        if (high < -low)
            (low, high) = (-high, -low);

        var width = high - low;
        var middle = low + (width / 2);
        if (width < Narrow && width * middle < Narrow)
            return LogDensity(middle) + Math.Log(width * MeanRelativeDensity(middle, width / 2));
        if (low < 0)
            return LogOneMinus(UpperTail(high) + UpperTail(-low));

        // The difference of two upper tails, each over the density at the low end.
        var ratioOfDensities = Math.Exp(-width * middle);
        return LogDensity(low) + Math.Log(MillsRatio.At(low) - (ratioOfDensities * MillsRatio.At(high)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double UpperTail(double x)
    {
        if (x > TailUnderflows)
            return 0;

        // The exponential magnifies the rounding of x^2, so x^2 / 2 is split into an exact part and a small rest.
        double head = (float)x;
        var rest = (x - head) * (x + head) / 2;
        var expOfMinusRest = 1 - (rest * (1 - (rest * (0.5 - (rest / 6)))));
        return InverseRootTwoPi * MillsRatio.At(x) * expOfMinusRest * Math.Exp(-0.5 * head * head);
    }

    // The quotient cancels the rounding of 1 - p.
    private static double LogOneMinus(double p)
    {
        var rest = 1 - p;
        return rest == 1 ? 0 - p : Math.Log(rest) * p / (1 - rest);
    }

    // The mean of density(middle + t) / density(middle) over |t| < half. It is the sum over even n of
    // He_n(middle) half^n / (n + 1)!, and the Hermite polynomials He follow from their recurrence.
    private static double MeanRelativeDensity(double middle, double half)
    {
        var slope = middle * half;
        var square = half * half;
        double evenTerm = 1;
        var oddTerm = slope;
        double sum = 1;
        for (var n = 2; n <= NarrowSeriesOrder; n += 2)
        {
            evenTerm = ((slope * oddTerm) - (square * evenTerm)) / n;
            oddTerm = ((slope * evenTerm) - (square * oddTerm)) / (n + 1);
            sum += evenTerm / (n + 1);
        }

        return sum;
    }
}
