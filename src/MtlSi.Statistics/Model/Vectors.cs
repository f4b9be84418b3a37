using System.Numerics.Tensors;
using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>Short names for the vector operations that the formulas use. All allow empty vectors.</summary>
internal static class Vectors
{
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => x.IsEmpty ? 0 : TensorPrimitives.Dot(x, y);

    public static double SumOfSquares(ReadOnlySpan<double> x) => Dot(x, x);

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(SumOfSquares(x));

    public static double LargestMagnitude(ReadOnlySpan<double> x) => x.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(x));

    /// <summary>target += factor x.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> x) =>
        TensorPrimitives.MultiplyAdd(x, factor, target, target);

    public static double[] Times(this double[] x, double factor)
    {
        var result = new double[x.Length];
        TensorPrimitives.Multiply(x, factor, result);
        return result;
    }

    public static Matrix Times(this Matrix x, double factor) => x with { Values = x.Values.Times(factor) };

    public static double[] Minus(this double[] x, ReadOnlySpan<double> y)
    {
        var result = new double[x.Length];
        TensorPrimitives.Subtract(x, y, result);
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
}
