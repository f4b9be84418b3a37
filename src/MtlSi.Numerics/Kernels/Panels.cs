using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MtlSi.Numerics.Kernels;

/// <summary>
/// Copies a factor into panels: strips of a tile's width, each contiguous, so that the innermost loop reads memory in
/// order.
/// </summary>
internal static unsafe class Panels
{
    /// <summary>
    /// Packs <paramref name="source"/> into strips three vectors wide. The last strip is padded with zeros.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pack<TVector, T>(Block<T> source, T* panels)
        where TVector : unmanaged
        where T : unmanaged
    {
        var width = 3 * sizeof(TVector) / sizeof(T);
        var depth = source.Rows;
        var done = 0;
        if (source.ColumnStride == 1)
        {
            var whole = source.Columns / width;
            for (var k = 0; k < depth; k++)
            {
                var from = (TVector*)source.At(k, 0);
                var to = (TVector*)panels + (3 * k);
                for (var panel = 0; panel < whole; panel++, from += 3, to += 3 * depth)
                {
                    to[0] = Unsafe.ReadUnaligned<TVector>(from);
                    to[1] = Unsafe.ReadUnaligned<TVector>(from + 1);
                    to[2] = Unsafe.ReadUnaligned<TVector>(from + 2);
                }
            }

            done = whole * width;
        }

        for (; done < source.Columns; done += width)
        {
            var to = panels + ((nint)done * depth);
            var strip = source.ColumnRange(done, Math.Min(width, source.Columns - done));
            if (strip.Columns < width)
                Unsafe.InitBlockUnaligned(to, 0, (uint)(depth * width * sizeof(T)));
            Copy(strip, to, width);
        }
    }

    /// <summary>
    /// Writes the transpose of <paramref name="source"/> to <paramref name="target"/>, in squares that fit the cache.
    /// </summary>
    public static void Transpose<T>(Block<T> source, Block<T> target)
        where T : unmanaged
    {
        const int Side = 64;
        for (var top = 0; top < target.Rows; top += Side)
        {
            for (var left = 0; left < target.Columns; left += Side)
            {
                var rows = Math.Min(Side, target.Rows - top);
                var columns = Math.Min(Side, target.Columns - left);
                var square = source.Transposed.Slice(top, left, rows, columns);
                Copy(square, target.At(top, left), target.RowStride);
            }
        }
    }

    /// <summary>Copies a block in either layout to rows that lie <paramref name="stride"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Copy<T>(Block<T> source, T* to, nint stride)
        where T : unmanaged
    {
        var rows = source.Rows;
        var down = source.RowStride;
        var across = source.ColumnStride;
        var j = 0;
        if (Avx.IsSupported && down == 1)
        {
            for (; j + 4 <= source.Columns; j += 4)
            {
                var from = source.At(0, j);
                var into = to + j;
                var k = 0;
                for (; k + 4 <= rows; k += 4, from += 4, into += 4 * stride)
                {
                    if (sizeof(T) == sizeof(float))
                        TransposeFour((float*)from, across, (float*)into, stride);
                    else
                        TransposeFour((double*)from, across, (double*)into, stride);
                }

                for (; k < rows; k++, from++, into += stride)
                {
                    for (var i = 0; i < 4; i++)
                        into[i] = from[i * across];
                }
            }
        }

        for (var k = 0; k < rows && j < source.Columns; k++)
        {
            var from = source.At(k, j);
            var into = to + (k * stride);
            for (var i = j; i < source.Columns; i++, from += across)
                into[i] = *from;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TransposeFour(float* from, nint across, float* to, nint stride)
    {
        var r0 = Sse.LoadVector128(from);
        var r1 = Sse.LoadVector128(from + across);
        var r2 = Sse.LoadVector128(from + (2 * across));
        var r3 = Sse.LoadVector128(from + (3 * across));
        var t0 = Sse.UnpackLow(r0, r1);
        var t1 = Sse.UnpackLow(r2, r3);
        var t2 = Sse.UnpackHigh(r0, r1);
        var t3 = Sse.UnpackHigh(r2, r3);
        Sse.Store(to, Sse.MoveLowToHigh(t0, t1));
        Sse.Store(to + stride, Sse.MoveHighToLow(t1, t0));
        Sse.Store(to + (2 * stride), Sse.MoveLowToHigh(t2, t3));
        Sse.Store(to + (3 * stride), Sse.MoveHighToLow(t3, t2));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TransposeFour(double* from, nint across, double* to, nint stride)
    {
        const byte LowHalves = 0x20;
        const byte HighHalves = 0x31;
        var r0 = Avx.LoadVector256(from);
        var r1 = Avx.LoadVector256(from + across);
        var r2 = Avx.LoadVector256(from + (2 * across));
        var r3 = Avx.LoadVector256(from + (3 * across));
        var t0 = Avx.UnpackLow(r0, r1);
        var t1 = Avx.UnpackLow(r2, r3);
        var t2 = Avx.UnpackHigh(r0, r1);
        var t3 = Avx.UnpackHigh(r2, r3);
        Avx.Store(to, Avx.Permute2x128(t0, t1, LowHalves));
        Avx.Store(to + stride, Avx.Permute2x128(t2, t3, LowHalves));
        Avx.Store(to + (2 * stride), Avx.Permute2x128(t0, t1, HighHalves));
        Avx.Store(to + (3 * stride), Avx.Permute2x128(t2, t3, HighHalves));
    }
}
