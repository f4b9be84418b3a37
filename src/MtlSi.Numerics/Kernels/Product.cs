using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MtlSi.Numerics.Kernels;

/// <summary>What a product does to its target.</summary>
internal enum Update
{
    Set,
    Add,
    Subtract,
}

/// <summary>
/// The one matrix product, for float and double. An element is summed in runs of <see cref="Run"/> terms, in order, so
/// its value depends only on its own row and column of the factors: not on its place, the number of threads or the
/// vector width.
/// </summary>
internal static class Product
{
    public const int Run = 256;

    public static SimdPath Widest
    {
        get
        {
            if (Avx512F.IsSupported)
                return SimdPath.Bits512;
            return Avx2.IsSupported ? SimdPath.Bits256 : SimdPath.Portable;
        }
    }

    /// <summary>
    /// Sets, adds to or subtracts from C the product A B. C's column stride is 1. With <paramref name="upperOnly"/>,
    /// elements under the diagonal may or may not be updated.
    /// </summary>
    public static void Apply<T>(
        Update update, Block<T> c, Block<T> a, Block<T> b, bool upperOnly = false, SimdPath? path = null)
        where T : unmanaged, INumberBase<T>
    {
        if (a.Columns != b.Rows || c.Rows != a.Rows || c.Columns != b.Columns)
        {
            throw new ArgumentException(
                $"{a.Rows} x {a.Columns} times {b.Rows} x {b.Columns} does not give {c.Rows} x {c.Columns}");
        }

        if (c.Rows == 0 || c.Columns == 0)
            return;
        if (a.Columns == 0)
        {
            if (update == Update.Set)
                c.Clear();
            return;
        }

        switch (path ?? Widest)
        {
            case SimdPath.Bits512:
                Apply<Simd512<T>, Vector512<T>, T>(update, c, a, b, upperOnly);
                break;
            case SimdPath.Bits256:
                Apply<Simd256<T>, Vector256<T>, T>(update, c, a, b, upperOnly);
                break;
            case SimdPath.Portable:
                Apply<Simd128<T>, Vector128<T>, T>(update, c, a, b, upperOnly);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(path));
        }
    }

    private static void Apply<TSimd, TVector, T>(Update update, Block<T> c, Block<T> a, Block<T> b, bool upperOnly)
        where TSimd : struct, ISimd<TVector, T>
        where TVector : unmanaged
        where T : unmanaged, INumberBase<T>
    {
        var thin = upperOnly ? 0 : ThinProduct<TSimd, TVector, T>.SuitedColumns(a, b);
        if (thin > 0)
            ThinProduct<TSimd, TVector, T>.Apply(update, c.ColumnRange(0, thin), a, b.ColumnRange(0, thin));

        var rest = c.Columns - thin;
        if (rest == 0)
            return;
        PackedProduct<TSimd, TVector, T>.Apply(
            update, c.ColumnRange(thin, rest), a, b.ColumnRange(thin, rest), upperOnly);
    }
}
