using MathNet.Numerics;

namespace MtlSi.Numerics;

/// <summary>Student's t, with tails as logarithms so that they never underflow. Arguments may be infinite.</summary>
/// <param name="freedom">The degrees of freedom, 1 or more. They need not be whole, or finite.</param>
internal sealed class Student(double freedom)
{
    // Past this, the distribution is normal to within the rounding of its own constant.
    private const double NormalFrom = 1e7;
    private const double Accuracy = 1e-15;
    private const int MostTerms = 10_000;

    private readonly bool isNormal = freedom >= NormalFrom;
    private readonly StudentSeries series = new(freedom);
    private readonly double logBeta = freedom < NormalFrom ? SpecialFunctions.BetaLn(freedom / 2, 0.5) : 0;

    /// <summary>P(S &gt; t).</summary>
    public double Tail(double t) => Math.Exp(LogTail(t));

    /// <summary>log P(S &gt; t).</summary>
    public double LogTail(double t)
    {
        if (isNormal)
            return Normal.LogCdf(-t);
        return t < 0 ? Math.Log(1 - Tail(-t)) : LogTailOfPositive(t);
    }

    /// <summary>log P(low &lt; S &lt; high).</summary>
    public double LogInterval(double low, double high)
    {
        if (!(low < high))
            return double.NegativeInfinity;
        if (isNormal)
            return Normal.LogInterval(low, high);
        if (high <= 0)
            return LogInterval(-high, -low);
        if (low < 0)
            return Math.Log(Math.Max(0, 1 - Tail(-low) - Tail(high)));

        var near = LogTail(low);
        return near + Math.Log(Math.Max(0, 1 - Math.Exp(LogTail(high) - near)));
    }

    /// <summary>The t with P(S &gt; t) = <paramref name="tail"/>, for a tail of at most 1/2.</summary>
    public double UpperQuantile(double tail)
    {
        // The tail is convex, and the normal quantile lies below the root, so Newton's steps rise to it.
        var t = -Normal.Quantile(tail);
        for (var step = double.MaxValue; !isNormal && step > 1e-12 * t; t += step)
            step = (Tail(t) - tail) / Density(t);
        return t;
    }

    // The continued fraction of the incomplete beta function I_x(a, b), by Lentz's method (DLMF 8.17.22).
    private static double Fraction(double a, double b, double x)
    {
        const double Tiny = 1e-300;
        double value = 1;
        double numerators = 1;
        double denominators = 0;
        for (var term = 1; term < MostTerms; term++)
        {
            var m = term / 2;
            var top = term % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m);
            var d = top * x / ((a + term - 1) * (a + term));
            numerators = 1 + (d / numerators) + Tiny;
            denominators = 1 / (1 + (d * denominators) + Tiny);
            var factor = numerators * denominators;
            value *= factor;
            if (Math.Abs(factor - 1) < Accuracy)
                break;
        }

        return 1 / value;
    }

    private double Density(double t) =>
        Math.Exp((-(freedom + 1) / 2 * Math.Log(1 + (t * t / freedom))) - logBeta) / Math.Sqrt(freedom);

    // The tail is I_x(a, 1/2) / 2, with a = freedom / 2 and x = freedom / (freedom + t^2).
    private double LogTailOfPositive(double t)
    {
        if (double.IsPositiveInfinity(t))
            return double.NegativeInfinity;
        if (series.Reaches(t))
            return series.LogTail(t);

        var a = freedom / 2;
        var x = freedom / (freedom + (t * t));
        var rest = t * t / (freedom + (t * t));
        var logFront = (a * Math.Log(x)) + (0.5 * Math.Log(rest)) - logBeta;

        // The fraction converges quickly on one side of the mean only; the other follows by symmetry.
        if (x < (a + 1) / (a + 2.5))
            return logFront + Math.Log(Fraction(a, 0.5, x) / freedom);
        return Math.Log(0.5 - (Math.Exp(logFront) * Fraction(0.5, a, rest)));
    }
}
