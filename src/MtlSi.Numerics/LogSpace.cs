namespace MtlSi.Numerics;

/// <summary>Arithmetic on probabilities that are held as their logarithms.</summary>
internal static class LogSpace
{
    /// <summary>log(exp(a) + exp(b)).</summary>
    public static double Add(double a, double b)
    {
        var larger = Math.Max(a, b);
        if (double.IsNegativeInfinity(Math.Min(a, b)))
            return larger;
        return larger + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));
    }
}
