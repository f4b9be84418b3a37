using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MtlSi.Numerics;

/// <summary>
/// Vector loops that are optimized from their first call, and whose order of summation depends on the length alone.
/// </summary>
internal static unsafe class Vectors
{
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        fixed (double* left = x, right = y)
            return Dot(left, right, x.Length);
    }

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>The largest absolute value; 0 for no values, and NaN if any is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LargestMagnitude(ReadOnlySpan<double> x)
    {
        // Without their signs, doubles sort as their bits do, with NaN last.
        var bits = MemoryMarshal.Cast<double, long>(x);
        var largest = Vector<long>.Zero;
        var i = 0;
        for (; i + Vector<long>.Count <= bits.Length; i += Vector<long>.Count)
            largest = Vector.Max(largest, new Vector<long>(bits[i..]) & new Vector<long>(long.MaxValue));

        long result = 0;
        for (var lane = 0; lane < Vector<long>.Count; lane++)
            result = Math.Max(result, largest[lane]);
        for (; i < bits.Length; i++)
            result = Math.Max(result, bits[i] & long.MaxValue);
        return BitConverter.Int64BitsToDouble(result);
    }

    /// <summary>target += factor x.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, target.Length);
        fixed (double* to = target, from = x)
            AddScaled(to, x.Length, factor, from);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double* target, int length, double factor, double* x) =>
        AddCombination(target, length, sign: 1, &factor, weightStride: 1, x, rowStride: 0, count: 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> target, double factor)
    {
        fixed (double* to = target)
        {
            var i = 0;
            for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
                (Vector.Load(to + i) * factor).Store(to + i);
            for (; i < target.Length; i++)
                to[i] *= factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(double* x, double* y, int length)
    {
        nint width = Vector<double>.Count;
        nint i = 0;

        // Four sums let the additions overlap.
        Vector<double> s0 = default;
        Vector<double> s1 = default;
        Vector<double> s2 = default;
        Vector<double> s3 = default;
        for (; i + (4 * width) <= length; i += 4 * width)
        {
            s0 = Vector.MultiplyAddEstimate(Vector.Load(x + i), Vector.Load(y + i), s0);
            s1 = Vector.MultiplyAddEstimate(Vector.Load(x + i + width), Vector.Load(y + i + width), s1);
            s2 = Vector.MultiplyAddEstimate(Vector.Load(x + i + (2 * width)), Vector.Load(y + i + (2 * width)), s2);
            s3 = Vector.MultiplyAddEstimate(Vector.Load(x + i + (3 * width)), Vector.Load(y + i + (3 * width)), s3);
        }

        for (; i + width <= length; i += width)
            s0 = Vector.MultiplyAddEstimate(Vector.Load(x + i), Vector.Load(y + i), s0);
        var sum = Vector.Sum(s0 + s1 + (s2 + s3));
        for (; i < length; i++)
            sum += x[i] * y[i];
        return sum;
    }

    /// <summary>target += sign times the sum of <paramref name="count"/> rows, each times its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddCombination(
        double* target,
        int length,
        double sign,
        double* weights,
        nint weightStride,
        double* rows,
        nint rowStride,
        int count)
    {
        nint width = Vector<double>.Count;
        nint i = 0;
        for (; i + (4 * width) <= length; i += 4 * width)
        {
            var to = target + i;
            var from = rows + i;
            var weight = weights;
            var s0 = Vector.Load(to);
            var s1 = Vector.Load(to + width);
            var s2 = Vector.Load(to + (2 * width));
            var s3 = Vector.Load(to + (3 * width));
            for (var k = 0; k < count; k++, from += rowStride, weight += weightStride)
            {
                var factor = new Vector<double>(sign * *weight);
                s0 = Vector.MultiplyAddEstimate(factor, Vector.Load(from), s0);
                s1 = Vector.MultiplyAddEstimate(factor, Vector.Load(from + width), s1);
                s2 = Vector.MultiplyAddEstimate(factor, Vector.Load(from + (2 * width)), s2);
                s3 = Vector.MultiplyAddEstimate(factor, Vector.Load(from + (3 * width)), s3);
            }

            s0.Store(to);
            s1.Store(to + width);
            s2.Store(to + (2 * width));
            s3.Store(to + (3 * width));
        }

        for (; i + width <= length; i += width)
        {
            var sum = Vector.Load(target + i);
            for (var k = 0; k < count; k++)
            {
                var factor = new Vector<double>(sign * weights[k * weightStride]);
                sum = Vector.MultiplyAddEstimate(factor, Vector.Load(rows + i + (k * rowStride)), sum);
            }

            sum.Store(target + i);
        }

        for (; i < length; i++)
        {
            var sum = target[i];
            for (var k = 0; k < count; k++)
                sum = double.MultiplyAddEstimate(sign * weights[k * weightStride], rows[i + (k * rowStride)], sum);
            target[i] = sum;
        }
    }
}
