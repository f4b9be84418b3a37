using System.Numerics;
using System.Runtime.CompilerServices;
using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>Array operations that let formulas read as they are written.</summary>
internal static class Arrays
{
    public static double SumOfSquares(ReadOnlySpan<double> x) => Vectors.Dot(x, x);

    public static double[] Times(this double[] x, double factor)
    {
        double[] result = [.. x];
        Vectors.Scale(result, factor);
        return result;
    }

    public static Matrix Times(this Matrix x, double factor) => x with { Values = x.Values.Times(factor) };

    public static double[] Minus(this double[] x, ReadOnlySpan<double> y)
    {
        double[] result = [.. x];
        Vectors.AddScaled(result, -1, y);
        return result;
    }

    public static T[] At<T>(this T[] values, ReadOnlySpan<int> positions)
    {
        var result = new T[positions.Length];
        for (var i = 0; i < result.Length; i++)
            result[i] = values[positions[i]];
        return result;
    }

    public static int[] Indices(int count) => [.. Enumerable.Range(0, count)];

    /// <summary>target += factor x^2, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddSquares(Span<double> target, double factor, ReadOnlySpan<double> x)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= x.Length; i += Vector<double>.Count)
            (new Vector<double>(target[i..]) + (new Vector<double>(x[i..]) * new Vector<double>(x[i..]) * factor)).CopyTo(target[i..]);
        for (; i < x.Length; i++)
            target[i] += x[i] * x[i] * factor;
    }

    /// <summary>target *= factors, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyBy(Span<double> target, ReadOnlySpan<double> factors)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
            (new Vector<double>(target[i..]) * new Vector<double>(factors[i..])).CopyTo(target[i..]);
        for (; i < target.Length; i++)
            target[i] *= factors[i];
    }
}
