using System.Numerics;
using System.Runtime.CompilerServices;

namespace MtlSi.Numerics.Kernels;

/// <summary>
/// Blocks a product for the caches and the threads, after Goto and van de Geijn. A slab of B's rows is packed once for
/// all threads. Each then takes a patch of C, for which a tile's rows of A stay in the first cache and a run of B's
/// panels in the second.
/// </summary>
internal sealed unsafe class PackedProduct<TSimd, TVector, T>
    where TSimd : struct, ISimd<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, INumberBase<T>
{
    private const int Run = Product.Run;

    // A longer side of C is cut, to bound the memory of the panels.
    private const int LongestSide = 1 << 12;
    private const int SlabBytes = 4 << 20;

    // A C with too few rows to make several tall patches gets short ones, so that every thread has work.
    private const int PatchRowBytes = 1536;
    private const int TallPatchRows = 192;
    private const int ShortPatchRows = TallPatchRows / 4;
    private const int FewestTallPatches = 8;

    private const long MultiplyAddsWorthThreads = 1 << 22;

    private readonly Update update;
    private readonly Block<T> c;
    private readonly Block<T> a;
    private readonly Block<T> b;
    private readonly bool upperOnly;
    private readonly bool packsA;
    private readonly bool sharesPanels;
    private readonly int paddedRows;
    private readonly int paddedColumns;
    private readonly int patchRows;

    // The slab at hand: its rows of B, and its packed factors.
    private int slabStart;
    private int slabEnd;
    private T* panelsOfA;
    private T* panelsOfB;

    private PackedProduct(Update update, Block<T> c, Block<T> a, Block<T> b, bool upperOnly)
    {
        this.update = update;
        this.c = c;
        this.a = a;
        this.b = b;
        this.upperOnly = upperOnly;

        // Contiguous rows of A are read where they lie. In a Gram matrix, B's panels serve as A's.
        sharesPanels = a.IsSameAs(b.Transposed);
        packsA = !sharesPanels && a.ColumnStride != 1;
        paddedRows = Counts.Padded(c.Rows, Width);
        paddedColumns = Counts.Padded(c.Columns, Width);
        patchRows = c.Rows >= FewestTallPatches * TallPatchRows ? TallPatchRows : ShortPatchRows;
    }

    // Of a tile, and so of a panel.
    private static int Width
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Tile<TSimd, TVector, T>.Columns;
    }

    private static int PatchColumns => PatchRowBytes / sizeof(T);

    // The factors are packed in strips as wide as a patch.
    private int StripsOfA => packsA ? Counts.Groups(c.Rows, PatchColumns) : 0;

    private int StripsOfB => Counts.Groups(c.Columns, PatchColumns);

    public static void Apply(Update update, Block<T> c, Block<T> a, Block<T> b, bool upperOnly)
    {
        if (upperOnly || Math.Max(c.Rows, c.Columns) <= LongestSide)
        {
            new PackedProduct<TSimd, TVector, T>(update, c, a, b, upperOnly).Compute();
            return;
        }

        for (var top = 0; top < c.Rows; top += LongestSide)
        {
            var rows = Math.Min(LongestSide, c.Rows - top);
            for (var left = 0; left < c.Columns; left += LongestSide)
            {
                var columns = Math.Min(LongestSide, c.Columns - left);
                var part = c.Slice(top, left, rows, columns);
                Apply(update, part, a.RowRange(top, rows), b.ColumnRange(left, columns), upperOnly: false);
            }
        }
    }

    private static void Each(int count, bool threaded, Action<int> body)
    {
        if (threaded)
        {
            Work.For(count, body);
            return;
        }

        for (var i = 0; i < count; i++)
            body(i);
    }

    private void Compute()
    {
        var depth = a.Columns;
        var packedWidth = paddedColumns + (packsA ? paddedRows : 0);
        var runsInSlab = Math.Max(1, SlabBytes / Run / sizeof(T) / packedWidth);
        var slabDepth = Math.Min(depth, runsInSlab * Run);
        panelsOfB = (T*)PanelSpace.Take(checked(slabDepth * packedWidth * sizeof(T)));
        panelsOfA = packsA ? panelsOfB + (slabDepth * paddedColumns) : panelsOfB;

        var patches = Counts.Groups(c.Rows, patchRows) * StripsOfB;
        for (slabStart = 0; slabStart < depth; slabStart += slabDepth)
        {
            slabEnd = Math.Min(depth, slabStart + slabDepth);
            var threaded = (long)paddedRows * paddedColumns * (slabEnd - slabStart) >= MultiplyAddsWorthThreads;
            var runs = Counts.Groups(slabEnd - slabStart, Run);
            Each(runs * (StripsOfB + StripsOfA), threaded, Pack);
            Each(patches, threaded, MultiplyPatch);
        }
    }

    private void Pack(int job)
    {
        var (run, strip) = Math.DivRem(job, StripsOfB + StripsOfA);
        if (strip < StripsOfB)
            PackStrip(b, run, strip, panelsOfB + (run * Run * paddedColumns));
        else
            PackStrip(a.Transposed, run, strip - StripsOfB, panelsOfA + (run * Run * paddedRows));
    }

    private void PackStrip(Block<T> factor, int run, int strip, T* panelsOfRun)
    {
        var first = slabStart + (run * Run);
        var depth = Math.Min(Run, slabEnd - first);
        var left = strip * PatchColumns;
        var columns = Math.Min(PatchColumns, factor.Columns - left);
        Panels.Pack<TVector, T>(factor.Slice(first, left, depth, columns), panelsOfRun + (left * depth));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyPatch(int job)
    {
        var (across, down) = Math.DivRem(job, Counts.Groups(c.Rows, patchRows));
        var left = across * PatchColumns;
        var right = Math.Min(c.Columns, left + PatchColumns);
        var top = down * patchRows;
        var bottom = Math.Min(c.Rows, top + patchRows);
        if (upperOnly)
            bottom = Math.Min(bottom, right);

        var height = Tile<TSimd, TVector, T>.Rows;
        var spareTile = stackalloc T[height * Width];
        for (var first = slabStart; first < slabEnd; first += Run)
        {
            for (var row = top; row < bottom; row += height)
                MultiplyRowOfTiles(row, left, right, first, spareTile);
        }
    }

    // Adds the run of terms from `first` on to the tiles of C that start at a row, between two columns.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MultiplyRowOfTiles(int row, int left, int right, int first, T* spareTile)
    {
        var height = Tile<TSimd, TVector, T>.Rows;
        var rows = Math.Min(height, c.Rows - row);
        var depth = Math.Min(Run, slabEnd - first);
        var runOfA = panelsOfA + ((first - slabStart) * paddedRows);
        var runOfB = panelsOfB + ((first - slabStart) * paddedColumns);
        var panelRow = row / Width * Width;

        // These rows of A, and those that come next.
        var isPacked = packsA || sharesPanels;
        var ofA = isPacked
            ? new Block<T>(runOfA + (panelRow * depth) + row - panelRow, rows, depth, 1, Width)
            : a.Slice(row, first, rows, depth);
        var ahead = isPacked ? runOfA + ((row + Width) * depth) : a.At(row + height, first);
        var aheadStride = isPacked ? depth : a.RowStride;

        var sign = update == Update.Subtract ? -T.One : T.One;
        var overwrite = update == Update.Set && first == 0;
        for (var column = upperOnly ? Math.Max(left, panelRow) : left; column < right; column += Width)
        {
            var panel = runOfB + (column * depth);
            if (rows == height && column + Width <= right)
            {
                var target = c.At(row, column);
                Tile<TSimd, TVector, T>.Multiply(ofA, panel, target, c.RowStride, sign, overwrite, ahead, aheadStride);
                continue;
            }

            // A tile that overhangs C is computed aside.
            Tile<TSimd, TVector, T>.Multiply(ofA, panel, spareTile, Width, sign, overwrite: true, ahead, aheadStride);
            StorePart(spareTile, c.Slice(row, column, rows, Math.Min(Width, right - column)), overwrite);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void StorePart(T* tile, Block<T> target, bool overwrite)
    {
        for (var i = 0; i < target.Rows; i++)
        {
            var from = tile + (i * Width);
            var to = target.At(i, 0);
            for (var j = 0; j < target.Columns; j++)
                to[j] = overwrite ? from[j] : to[j] + from[j];
        }
    }
}
