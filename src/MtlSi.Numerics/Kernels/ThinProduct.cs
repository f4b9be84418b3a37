using System.Numerics;
using System.Runtime.CompilerServices;

namespace MtlSi.Numerics.Kernels;

/// <summary>
/// The product for an A of very few rows. That waits for memory, so B is read once, where it lies. The terms are
/// summed in the order of <see cref="PackedProduct{TSimd, TVector, T}"/>, and give the same bits.
/// </summary>
internal static unsafe class ThinProduct<TSimd, TVector, T>
    where TSimd : struct, ISimd<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, INumberBase<T>
{
    private const int MostRows = 6;
    private const int TermsAtOnce = 4;

    // A strip's sums stay in the first cache, and its rows of B are long enough for the processor to fetch ahead.
    private const int StripBytes = 4096;
    private const long FewestBytesOfB = 1 << 20;

    private static int Lanes => sizeof(TVector) / sizeof(T);

    private static int StripColumns => StripBytes / sizeof(T);

    /// <summary>How many of the leading columns of C suit this kernel.</summary>
    public static int SuitedColumns(Block<T> a, Block<T> b)
    {
        var isLarge = (long)b.Rows * b.Columns * sizeof(T) >= FewestBytesOfB;
        return a.Rows <= MostRows && b.ColumnStride == 1 && isLarge ? b.Columns / Lanes * Lanes : 0;
    }

    public static void Apply(Update update, Block<T> c, Block<T> a, Block<T> b) =>
        Work.For(Counts.Groups(c.Columns, StripColumns), strip =>
        {
            var left = strip * StripColumns;
            var columns = Math.Min(StripColumns, c.Columns - left);
            MultiplyStrip(update, c.ColumnRange(left, columns), a, b.ColumnRange(left, columns));
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyStrip(Update update, Block<T> c, Block<T> a, Block<T> b)
    {
        var vectors = c.Columns / Lanes;
        var space = stackalloc TVector[c.Rows * vectors];
        var sums = Block.Dense(space, c.Rows, vectors);
        var sign = TSimd.Broadcast(update == Update.Subtract ? -T.One : T.One);
        if (update == Update.Set)
            c.Clear();

        for (var first = 0; first < b.Rows; first += Product.Run)
        {
            sums.Clear();
            var end = Math.Min(b.Rows, first + Product.Run);
            for (var term = first; term < end; term += TermsAtOnce)
            {
                var count = Math.Min(TermsAtOnce, end - term);
                AddTerms(sums, a.ColumnRange(term, count), b.RowRange(term, count));
            }

            for (var i = 0; i < c.Rows; i++)
            {
                var target = (TVector*)c.At(i, 0);
                for (var v = 0; v < vectors; v++)
                    target[v] = TSimd.MultiplyAdd(sign, sums[i, v], target[v]);
            }
        }
    }

    // Up to four terms. The first row of B stands in for any that it lacks, and is then not used.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTerms(Block<TVector> sums, Block<T> a, Block<T> b)
    {
        var count = b.Rows;
        var b0 = (TVector*)b.Start;
        var b1 = (TVector*)b.At(1 % count, 0);
        var b2 = (TVector*)b.At(2 % count, 0);
        var b3 = (TVector*)b.At(3 % count, 0);
        for (var i = 0; i < sums.Rows; i++)
        {
            var a0 = TSimd.Broadcast(a[i, 0]);
            var a1 = TSimd.Broadcast(a[i, 1 % count]);
            var a2 = TSimd.Broadcast(a[i, 2 % count]);
            var a3 = TSimd.Broadcast(a[i, 3 % count]);
            var row = sums.At(i, 0);
            for (nint v = 0; v < sums.Columns; v++)
            {
                var sum = TSimd.MultiplyAdd(a0, b0[v], row[v]);
                if (count > 1)
                    sum = TSimd.MultiplyAdd(a1, b1[v], sum);
                if (count > 2)
                    sum = TSimd.MultiplyAdd(a2, b2[v], sum);
                if (count > 3)
                    sum = TSimd.MultiplyAdd(a3, b3[v], sum);
                row[v] = sum;
            }
        }
    }
}
