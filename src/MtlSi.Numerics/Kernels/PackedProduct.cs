using System.Numerics;
using System.Runtime.CompilerServices;

namespace MtlSi.Numerics.Kernels;

/// <summary>
/// Blocks a product for the caches and the threads, after Goto and van de Geijn. A slab of B's rows is packed once for all threads.
/// Each then takes a patch of C, for which a tile's rows of A stay in the first cache and a run of B's panels in the second.
/// </summary>
internal sealed unsafe class PackedProduct<TSimd, TVector, T>
    where TSimd : struct, ISimd<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, INumberBase<T>
{
    private const int Run = Product.Run, MostSide = 1 << 14;
    private const int SlabBytes = 4 << 20, PatchBytes = 1536, PatchRows = 192;
    private const long ThreadedWork = 1 << 22;

    private readonly Update update;
    private readonly Block<T> c, a, b;
    private readonly bool upperOnly, packsA, sharesPanels;
    private readonly int paddedRows, paddedColumns, patchRows;
    private T* panelsOfA, panelsOfB;
    private int slabStart, slabEnd;

    private PackedProduct(Update update, Block<T> c, Block<T> a, Block<T> b, bool upperOnly)
    {
        (this.update, this.upperOnly) = (update, upperOnly);
        this.c = c;
        this.a = a;
        this.b = b;

        // Contiguous rows of A are read where they lie. In a Gram matrix, B's panels serve as A's.
        sharesPanels = a.IsSameAs(b.Transposed);
        packsA = !sharesPanels && a.ColumnStride != 1;
        (paddedRows, paddedColumns) = (Ceiling(c.Rows, Width) * Width, Ceiling(c.Columns, Width) * Width);
        patchRows = c.Rows >= 8 * PatchRows ? PatchRows : PatchRows / 4;
    }

    private static int Width
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Tile<TSimd, TVector, T>.Columns;
    }

    private static int PatchColumns => PatchBytes / sizeof(T);

    public static void Apply(Update update, Block<T> c, Block<T> a, Block<T> b, bool upperOnly)
    {
        if (upperOnly || Math.Max(c.Rows, c.Columns) <= MostSide)
        {
            new PackedProduct<TSimd, TVector, T>(update, c, a, b, upperOnly).Compute();
            return;
        }

        // A long side is cut, to bound the memory of the panels.
        for (var top = 0; top < c.Rows; top += MostSide)
        {
            for (var left = 0; left < c.Columns; left += MostSide)
            {
                var part = c.Slice(top, left, Math.Min(MostSide, c.Rows - top), Math.Min(MostSide, c.Columns - left));
                Apply(update, part, a.RowRange(top, part.Rows), b.ColumnRange(left, part.Columns), false);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Ceiling(int count, int step) => (count + step - 1) / step;

    private void Compute()
    {
        var (depth, side) = (a.Columns, paddedColumns + (packsA ? paddedRows : 0));
        var slab = Math.Min(depth, Math.Max(1, SlabBytes / Run / sizeof(T) / side) * Run);
        panelsOfB = (T*)PanelSpace.Take(checked(slab * side * sizeof(T)));
        panelsOfA = packsA ? panelsOfB + (slab * paddedColumns) : panelsOfB;
        for (slabStart = 0; slabStart < depth; slabStart += slab)
        {
            slabEnd = Math.Min(depth, slabStart + slab);
            var threaded = (long)paddedRows * paddedColumns * (slabEnd - slabStart) >= ThreadedWork;
            var strips = Ceiling(c.Columns, PatchColumns) + (packsA ? Ceiling(c.Rows, PatchColumns) : 0);
            Each(strips * Ceiling(slabEnd - slabStart, Run), threaded, Pack);
            Each(Ceiling(c.Rows, patchRows) * Ceiling(c.Columns, PatchColumns), threaded, MultiplyPatch);
        }
    }

    private static void Each(int count, bool threaded, Action<int> body)
    {
        if (threaded)
            Work.For(count, body);
        for (var i = 0; i < count && !threaded; i++)
            body(i);
    }

    private void Pack(int job)
    {
        var stripsOfB = Ceiling(c.Columns, PatchColumns);
        var (run, strip) = Math.DivRem(job, stripsOfB + (packsA ? Ceiling(c.Rows, PatchColumns) : 0));
        var ofB = strip < stripsOfB;
        var source = ofB ? b : a.Transposed;
        var (first, left) = (slabStart + (run * Run), (ofB ? strip : strip - stripsOfB) * PatchColumns);
        var depth = Math.Min(Run, slabEnd - first);
        var panels = ofB ? panelsOfB + (run * Run * paddedColumns) : panelsOfA + (run * Run * paddedRows);
        Panels.Pack<TVector, T>(source.Slice(first, left, depth, Math.Min(PatchColumns, source.Columns - left)), panels + (left * depth));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyPatch(int job)
    {
        var (across, down) = Math.DivRem(job, Ceiling(c.Rows, patchRows));
        int top = down * patchRows, left = across * PatchColumns, right = Math.Min(c.Columns, left + PatchColumns);
        int bottom = Math.Min(upperOnly ? Math.Min(right, c.Rows) : c.Rows, top + patchRows), height = Tile<TSimd, TVector, T>.Rows;
        var edge = stackalloc T[height * Width];
        var sign = update == Update.Subtract ? -T.One : T.One;
        for (var first = slabStart; first < slabEnd; first += Run)
        {
            var (depth, overwrite) = (Math.Min(Run, slabEnd - first), update == Update.Set && first == 0);
            T* runOfB = panelsOfB + ((first - slabStart) * paddedColumns), runOfA = panelsOfA + ((first - slabStart) * paddedRows);
            for (var i = top; i < bottom; i += height)
            {
                var rows = Math.Min(height, c.Rows - i);
                var (isPacked, panelRow) = (packsA || sharesPanels, i / Width * Width);
                var ofA = isPacked
                    ? new(runOfA + (panelRow * depth) + i - panelRow, rows, depth, 1, Width)
                    : a.Slice(i, first, rows, depth);
                var ahead = isPacked ? runOfA + ((i + Width) * depth) : a.At(i + height, first);
                var aheadStride = isPacked ? depth : a.RowStride;
                for (var j = upperOnly ? Math.Max(left, panelRow) : left; j < right; j += Width)
                {
                    var panel = runOfB + (j * depth);
                    if (rows == height && j + Width <= right)
                    {
                        Tile<TSimd, TVector, T>.Multiply(ofA, panel, c.At(i, j), c.RowStride, sign, overwrite, ahead, aheadStride);
                        continue;
                    }

                    Tile<TSimd, TVector, T>.Multiply(ofA, panel, edge, Width, sign, true, ahead, aheadStride);
                    for (int row = 0, columns = Math.Min(Width, right - j); row < rows; row++)
                    {
                        T* to = c.At(i + row, j), from = edge + (row * Width);
                        for (var column = 0; column < columns; column++)
                            to[column] = overwrite ? from[column] : to[column] + from[column];
                    }
                }
            }
        }
    }
}
