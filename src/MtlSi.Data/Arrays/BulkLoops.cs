using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MtlSi.Data;

/// <summary>
/// The loops that whole files pass through. They are compiled optimized at once, since a run may be over before the
/// runtime would.
/// </summary>
internal static class BulkLoops
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(ReadOnlySpan<float> source, Span<double> destination)
    {
        var narrow = MemoryMarshal.Cast<float, Vector<float>>(source);
        var wide = MemoryMarshal.Cast<double, Vector<double>>(destination);
        for (var i = 0; i < narrow.Length; i++)
            Vector.Widen(narrow[i], out wide[2 * i], out wide[(2 * i) + 1]);
        for (var i = narrow.Length * Vector<float>.Count; i < source.Length; i++)
            destination[i] = source[i];
    }

    /// <summary>How many values at the start are under the bound in size. NaN is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountSmall<T>(ReadOnlySpan<T> values, T bound)
        where T : unmanaged, INumber<T>
    {
        var vectors = MemoryMarshal.Cast<T, Vector<T>>(values);
        var (limit, count) = (new Vector<T>(bound), 0);
        while (count < vectors.Length && Vector.LessThanAll(Vector.Abs(vectors[count]), limit))
            count++;
        for (count *= Vector<T>.Count; count < values.Length && T.Abs(values[count]) < bound;)
            count++;
        return count;
    }

    /// <summary>The caller has checked that every offset lies inside the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather<T>(ref byte array, long first, ReadOnlySpan<long> offsets, Span<double> destination)
        where T : unmanaged, INumberBase<T>
    {
        ref var origin = ref Unsafe.Add(ref Unsafe.As<byte, T>(ref array), (nint)first);
        for (var i = 0; i < offsets.Length; i++)
            destination[i] = double.CreateTruncating(Unsafe.Add(ref origin, (nint)offsets[i]));
    }

    /// <summary>
    /// Fisher's z. Every element takes the same vector path, so its value does not depend on its place in a block.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Atanh(Span<double> values)
    {
        foreach (ref var r in MemoryMarshal.Cast<double, Vector<double>>(values))
            r = Vector.Log((Vector<double>.One + r) / (Vector<double>.One - r)) * 0.5;
        var rest = values[(values.Length - (values.Length % Vector<double>.Count))..];
        if (rest.IsEmpty)
            return;
        var last = Vector<double>.Zero;
        var padded = MemoryMarshal.Cast<Vector<double>, double>(new Span<Vector<double>>(ref last));
        rest.CopyTo(padded);
        Atanh(padded);
        padded[..rest.Length].CopyTo(rest);
    }
}
