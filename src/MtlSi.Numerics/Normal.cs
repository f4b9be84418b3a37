using System.Runtime.CompilerServices;

namespace MtlSi.Numerics;

/// <summary>The standard normal distribution, with full relative accuracy in the tails. Arguments may be infinite.</summary>
internal static class Normal
{
    private const double LogRootTwoPi = 0.9189385332046728, InverseRootTwoPi = 0.3989422804014327;

    public static double LogDensity(double z) => (-0.5 * z * z) - LogRootTwoPi;

    public static double Cdf(double z) => z < 0 ? UpperTail(-z) : 1 - UpperTail(z);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LogCdf(double z) => z < 0 ? LogDensity(z) + Math.Log(MillsRatio.At(-z)) : LogOneMinus(UpperTail(z));

    /// <summary>The z with Cdf(z) = p, for p from 0 to 1.</summary>
    public static double Quantile(double p)
    {
        if (!(p is >= 0 and <= 1))
            throw new ArgumentOutOfRangeException(nameof(p), p, "a probability lies between 0 and 1");
        if (p >= 0.5)
            return p == 0.5 ? 0 : -Quantile(1 - p);
        if (p == 0)
            return double.NegativeInfinity;

        // LogCdf is concave, so Newton's method climbs to the root from this lower bound without passing it.
        var logP = Math.Log(p);
        var z = -Math.Sqrt(-2 * Math.Log(2 * p));
        for (var step = 1.0; step > 1e-9; z = Math.Min(0, z + step))
            step = (logP - LogCdf(z)) * MillsRatio.At(-z);
        return z;
    }

    /// <summary>log P(low &lt; Z &lt; high); minus infinity for an empty interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LogInterval(double low, double high)
    {
        if (!(low < high))
            return low >= high ? double.NegativeInfinity : double.NaN;
        if (high < -low)
            (low, high) = (-high, -low);
        double width = high - low, middle = low + (width / 2);
        if (width < 0.25 && width * middle < 0.25)
            return LogDensity(middle) + Math.Log(width * MeanRelativeDensity(middle, width / 2));
        if (low < 0)
            return LogOneMinus(UpperTail(high) + UpperTail(-low));
        return LogDensity(low) + Math.Log(MillsRatio.At(low) - (Math.Exp(-width * middle) * MillsRatio.At(high)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double UpperTail(double x)
    {
        if (x > 39)
            return 0;

        // The exponential magnifies the rounding of x^2, so x is split into a part whose square is exact and a small rest.
        double head = (float)x, rest = (x - head) * (x + head) / 2;
        return InverseRootTwoPi * MillsRatio.At(x) * (1 - (rest * (1 - (rest * (0.5 - (rest / 6)))))) * Math.Exp(-0.5 * head * head);
    }

    // The quotient cancels the rounding of 1 - p.
    private static double LogOneMinus(double p)
    {
        var rest = 1 - p;
        return rest == 1 ? 0 - p : Math.Log(rest) * p / (1 - rest);
    }

    // The mean of density(middle + t) / density(middle) over |t| < half: the sum over even n of He_n(middle) half^n / (n + 1)!.
    private static double MeanRelativeDensity(double middle, double half)
    {
        double slope = middle * half, square = half * half, even = 1, odd = slope, sum = 1;
        for (var n = 2; n <= 12; n += 2)
        {
            even = ((slope * odd) - (square * even)) / n;
            odd = ((slope * even) - (square * odd)) / (n + 1);
            sum += even / (n + 1);
        }

        return sum;
    }
}
