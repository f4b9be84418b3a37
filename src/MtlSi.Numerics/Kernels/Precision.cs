using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MtlSi.Numerics.Kernels;

/// <summary>Moves values between double and a working precision, float or double.</summary>
internal static unsafe class Precision
{
    /// <summary>to = from times factors, element by element, rounded to the working precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Narrow<T>(double* from, double* factors, T* to, int length)
        where T : unmanaged
    {
        nint width = Vector<double>.Count;
        nint i = 0;
        for (; i + (2 * width) <= length; i += 2 * width)
        {
            var low = Vector.Load(from + i) * Vector.Load(factors + i);
            var high = Vector.Load(from + i + width) * Vector.Load(factors + i + width);
            if (typeof(T) == typeof(float))
            {
                Vector.Narrow(low, high).Store((float*)to + i);
                continue;
            }

            low.Store((double*)to + i);
            high.Store((double*)to + i + width);
        }

        for (; i < length; i++)
        {
            if (typeof(T) == typeof(float))
                ((float*)to)[i] = (float)(from[i] * factors[i]);
            else
                ((double*)to)[i] = from[i] * factors[i];
        }
    }

    /// <summary>A matrix's values in the working precision. For double they are the matrix's own array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T[] Narrowed<T>(Matrix matrix)
        where T : unmanaged, INumberBase<T>
    {
        var from = matrix.Values;
        if (from is T[] same)
            return same;

        var to = LargePages.Allocate<T>(from.Length, cleared: false);
        for (var i = 0; i < to.Length; i++)
            to[i] = T.CreateTruncating(from[i]);
        return to;
    }

    /// <summary>Values of the working precision as a matrix. For double it shares their array.</summary>
    public static Matrix Widened<T>(T[] values, int rows, int columns)
        where T : unmanaged
    {
        if (values is double[] doubles)
            return new Matrix(rows, columns, doubles);

        var matrix = Matrix.Zeros(rows, columns);
        AddWidened(matrix.Values, 1, MemoryMarshal.Cast<T, float>(values));
        return matrix;
    }

    /// <summary>Summed in double precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SumOfSquares<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        if (typeof(T) == typeof(double))
        {
            var doubles = MemoryMarshal.Cast<T, double>(values);
            return Vectors.Dot(doubles, doubles);
        }

        var singles = MemoryMarshal.Cast<T, float>(values);
        var sums = Vector<double>.Zero;
        var i = 0;
        for (; i + Vector<float>.Count <= singles.Length; i += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(singles[i..]), out var low, out var high);
            sums += (low * low) + (high * high);
        }

        var sum = Vector.Sum(sums);
        for (; i < singles.Length; i++)
            sum += (double)singles[i] * singles[i];
        return sum;
    }

    /// <summary>to += factor times from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddWidened(Span<double> to, double factor, ReadOnlySpan<float> from)
    {
        var width = Vector<double>.Count;
        var i = 0;
        for (; i + (2 * width) <= to.Length; i += 2 * width)
        {
            Vector.Widen(new Vector<float>(from[i..]), out var low, out var high);
            var lowSums = new Vector<double>(to[i..]) + (low * factor);
            var highSums = new Vector<double>(to[(i + width)..]) + (high * factor);
            lowSums.CopyTo(to[i..]);
            highSums.CopyTo(to[(i + width)..]);
        }

        for (; i < to.Length; i++)
            to[i] += from[i] * factor;
    }
}
