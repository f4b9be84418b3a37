using MathNet.Numerics;

namespace MtlSi.Numerics;

/// <summary>Fisher's F, with degrees of freedom that need not be whole.</summary>
internal static class FDistribution
{
    // Past this, the denominator is as good as known.
    private const double ChiSquareFrom = 1e7;

    /// <summary>P(F > f). The denominator's degrees of freedom may be infinite.</summary>
    public static double Tail(double f, double numerator, double denominator) =>
        f <= 0 ? 1
        : double.IsPositiveInfinity(f) ? 0
        : denominator > ChiSquareFrom ? SpecialFunctions.GammaUpperRegularized(numerator / 2, numerator * f / 2)
        : SpecialFunctions.BetaRegularized(
            denominator / 2, numerator / 2, denominator / (denominator + (numerator * f)));
}
