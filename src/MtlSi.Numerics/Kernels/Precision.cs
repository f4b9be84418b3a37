using System.Numerics;
using System.Runtime.CompilerServices;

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
