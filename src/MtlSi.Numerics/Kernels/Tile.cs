using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MtlSi.Numerics.Kernels;

/// <summary>
/// The innermost loop of the product: a tile of the result, three vectors wide, that stays in registers.
/// </summary>
internal static unsafe class Tile<TSimd, TVector, T>
    where TSimd : struct, ISimd<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, INumberBase<T>
{
    // How far ahead the panel is drawn into the cache: eight of its rows.
    private const int VectorsAhead = 24;

    /// <summary>
    /// Eight rows fill the 32 registers that come with 512-bit vectors; four fill 16. The rows must divide the columns.
    /// </summary>
    public static int Rows
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (sizeof(TVector) == Vector512<byte>.Count)
                return 8;
            return Columns % 4 == 0 ? 4 : 3;
        }
    }

    public static int Columns
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => 3 * sizeof(TVector) / sizeof(T);
    }

    /// <summary>
    /// Adds sign A B to a whole tile at <paramref name="c"/>. B is a packed panel; A's last row stands in for any that
    /// it lacks. Meanwhile eight rows as long as A's are drawn into the cache from <paramref name="ahead"/>, which need
    /// not be valid memory.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Multiply(
        in Block<T> a, T* panel, T* c, nint stride, T sign, bool overwrite, T* ahead, nint aheadStride)
    {
        if (Sse.IsSupported)
        {
            for (var i = 0; i < Rows; i++)
            {
                var row = (byte*)(c + (i * stride));
                Sse.Prefetch0(row);
                Sse.Prefetch0(row + sizeof(TVector));
                Sse.Prefetch0(row + (2 * sizeof(TVector)));
                Sse.Prefetch0(row + (3 * sizeof(TVector)) - 1);
            }
        }

        var last = a.Rows - 1;
        var down = a.RowStride;
        var step = a.ColumnStride;
        var a0 = a.Start;
        var a1 = a0 + (last > 0 ? down : 0);
        var a2 = a1 + (last > 1 ? down : 0);
        var a3 = a2 + (last > 2 ? down : 0);
        var a4 = a3 + (last > 3 ? down : 0);
        var a5 = a4 + (last > 4 ? down : 0);
        var a6 = a5 + (last > 5 ? down : 0);
        var a7 = a6 + (last > 6 ? down : 0);

        // cIJ sums row I and vector J of the tile.
        TVector c00 = default, c01 = default, c02 = default, c10 = default, c11 = default, c12 = default;
        TVector c20 = default, c21 = default, c22 = default, c30 = default, c31 = default, c32 = default;
        TVector c40 = default, c41 = default, c42 = default, c50 = default, c51 = default, c52 = default;
        TVector c60 = default, c61 = default, c62 = default, c70 = default, c71 = default, c72 = default;
        nint at = 0;
        nint turn = 0;
        var end = (TVector*)panel + (3 * a.Columns);
        for (var b = (TVector*)panel; b < end; b += 3, at += step)
        {
            if (Rows == 8 && Sse.IsSupported)
            {
                Sse.Prefetch1((byte*)(ahead + ((turn & 7) * aheadStride)) + (turn * sizeof(T)));
                Sse.Prefetch0(b + VectorsAhead);
                Sse.Prefetch0(b + VectorsAhead + 1);
                Sse.Prefetch0(b + VectorsAhead + 2);
                turn++;
            }

            var b0 = b[0];
            var b1 = b[1];
            var b2 = b[2];
            Step(a0[at], b0, b1, b2, ref c00, ref c01, ref c02);
            Step(a1[at], b0, b1, b2, ref c10, ref c11, ref c12);
            Step(a2[at], b0, b1, b2, ref c20, ref c21, ref c22);
            if (Rows > 3)
                Step(a3[at], b0, b1, b2, ref c30, ref c31, ref c32);
            if (Rows == 8)
            {
                Step(a4[at], b0, b1, b2, ref c40, ref c41, ref c42);
                Step(a5[at], b0, b1, b2, ref c50, ref c51, ref c52);
                Step(a6[at], b0, b1, b2, ref c60, ref c61, ref c62);
                Step(a7[at], b0, b1, b2, ref c70, ref c71, ref c72);
            }
        }

        var factor = TSimd.Broadcast(sign);
        Store(c, factor, overwrite, c00, c01, c02);
        Store(c + stride, factor, overwrite, c10, c11, c12);
        Store(c + (2 * stride), factor, overwrite, c20, c21, c22);
        if (Rows > 3)
            Store(c + (3 * stride), factor, overwrite, c30, c31, c32);
        if (Rows == 8)
        {
            Store(c + (4 * stride), factor, overwrite, c40, c41, c42);
            Store(c + (5 * stride), factor, overwrite, c50, c51, c52);
            Store(c + (6 * stride), factor, overwrite, c60, c61, c62);
            Store(c + (7 * stride), factor, overwrite, c70, c71, c72);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step(
        T value, TVector b0, TVector b1, TVector b2, ref TVector c0, ref TVector c1, ref TVector c2)
    {
        var a = TSimd.Broadcast(value);
        c0 = TSimd.MultiplyAdd(a, b0, c0);
        c1 = TSimd.MultiplyAdd(a, b1, c1);
        c2 = TSimd.MultiplyAdd(a, b2, c2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(T* row, TVector factor, bool overwrite, TVector c0, TVector c1, TVector c2)
    {
        var to = (TVector*)row;
        TVector old0 = default, old1 = default, old2 = default;
        if (!overwrite)
        {
            old0 = Unsafe.ReadUnaligned<TVector>(to);
            old1 = Unsafe.ReadUnaligned<TVector>(to + 1);
            old2 = Unsafe.ReadUnaligned<TVector>(to + 2);
        }

        Unsafe.WriteUnaligned(to, TSimd.MultiplyAdd(factor, c0, old0));
        Unsafe.WriteUnaligned(to + 1, TSimd.MultiplyAdd(factor, c1, old1));
        Unsafe.WriteUnaligned(to + 2, TSimd.MultiplyAdd(factor, c2, old2));
    }
}
