using System.Buffers;
using System.Runtime.CompilerServices;
using MtlSi.Numerics;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Statistics.Preprocessing;

/// <summary>
/// R = (X - basis Coefficients) diag(Factors), made a block at a time and never held whole. The subtraction is done in double
/// precision, so that a large mean costs a block of floats no digits.
/// </summary>
internal sealed unsafe class StreamedResiduals
{
    private const int TileRows = 24, TileColumns = 2048, FewCovariates = 4, Padding = 16, BlockValues = 10 << 20, LongestBlock = 4096;
    private const double Explained = 1e-8, Rounding = 1e-13;

    private readonly IMatrixSource x;
    private readonly Matrix basis;

    public StreamedResiduals(IMatrixSource x, int[] trainingRows, Matrix basis, bool scale)
    {
        (this.x, this.basis, TrainingRows) = (x, basis, trainingRows);
        (Coefficients, Factors) = (Matrix.Zeros(basis.Columns, x.Columns), new double[x.Columns]);
        Array.Fill(Factors, 1);
        ForEachStrip(FitStrip);
        if (scale)
            ForEachStrip(ScaleStrip);
        else
            Noise = Rounding * Rounding * Vectors.Dot(Coefficients.Values, Coefficients.Values);
    }

    public delegate void BlockUser<T>(Block<T> block, int first)
        where T : unmanaged;

    private delegate void TileUser(Block<double> tile, Block<double> basisRows);

    public int[] TrainingRows { get; }

    /// <summary>Q'X over the training rows.</summary>
    public Matrix Coefficients { get; }

    /// <summary>1 without scaling; with it, one over the residual's standard deviation, or 0 for a column that has none.</summary>
    public double[] Factors { get; }

    /// <summary>A squared singular value up to this may be no more than the rounding of the subtraction.</summary>
    public double Noise { get; }

    public int Columns => x.Columns;

    public bool IsWide => x.Columns > TrainingRows.Length;

    public int ShortSide => Math.Min(x.Columns, TrainingRows.Length);

    public int LongSide => Math.Max(x.Columns, TrainingRows.Length);

    /// <summary>
    /// Passes over the training rows in blocks of the whole short side by a piece of the long one; tall data come transposed.
    /// </summary>
    public void ForEachBlock<T>(double progressFrom, double progressTo, BlockUser<T> use)
        where T : unmanaged => ForEachBlock(TrainingRows, IsWide, progressFrom, progressTo, use);

    /// <summary>Passes over some rows, cut into strips of columns, or else into transposed runs of rows.</summary>
    public void ForEachBlock<T>(int[] rows, bool inStrips, double progressFrom, double progressTo, BlockUser<T> use)
        where T : unmanaged
    {
        var (whole, cut) = inStrips ? (rows.Length, Columns) : (Columns, rows.Length);
        var piece = Math.Min(cut, Math.Clamp(BlockValues / Math.Max(1, whole) / Product.Run * Product.Run, Product.Run, LongestBlock));
        using var space = inStrips ? new NativeMatrix<T>(whole, piece + Padding) : new NativeMatrix<T>(piece, whole);
        for (var first = 0; first < cut; first += piece)
        {
            var count = Math.Min(piece, cut - first);
            var block = inStrips ? space.Block.ColumnRange(0, count) : space.Block.RowRange(0, count);
            Fill(block, inStrips ? rows : rows[first..(first + count)], inStrips ? first : 0);
            use(inStrips ? block : block.Transposed, first);
            Work.Report(progressFrom + ((progressTo - progressFrom) * (first + count) / cut));
        }
    }

    private void Fill<T>(Block<T> block, int[] rows, int firstColumn)
        where T : unmanaged => Work.For((rows.Length + TileRows - 1) / TileRows, job =>
        {
            var top = job * TileRows;
            for (var start = 0; start < block.Columns; start += TileColumns)
            {
                var left = start;
                Read(rows, top, firstColumn + left, Math.Min(TileColumns, block.Columns - left), (tile, basisRows) =>
                {
                    Subtract(tile, basisRows, firstColumn + left);
                    fixed (double* factors = Factors)
                    {
                        for (var i = 0; i < tile.Rows; i++)
                            Precision.Narrow(tile.At(i, 0), factors + firstColumn + left, block.At(top + i, left), tile.Columns);
                    }
                });
            }
        });

    private void Read(int[] rows, int top, int left, int width, TileUser use)
    {
        Work.ThrowIfCancelled();
        var some = rows.AsSpan(top, Math.Min(TileRows, rows.Length - top));
        var buffer = ArrayPool<double>.Shared.Rent(some.Length * (width + basis.Columns));
        x.Read(some, left, width, buffer.AsSpan(0, some.Length * width));
        basis.Read(some, 0, basis.Columns, buffer.AsSpan(some.Length * width));
        fixed (double* tile = buffer)
            use(new(tile, some.Length, width, width), new(tile + (some.Length * width), some.Length, basis.Columns, basis.Columns));
        ArrayPool<double>.Shared.Return(buffer);
    }

    private void Subtract(Block<double> tile, Block<double> basisRows, int left)
    {
        fixed (double* coefficients = Coefficients.Values)
            AddProduct(tile, -1, basisRows, Block.Of(Coefficients, coefficients).ColumnRange(left, tile.Columns));
    }

    // With few covariates, the packed product would spend most of its time on padding.
    private void AddProduct(Block<double> c, int sign, Block<double> a, Block<double> b)
    {
        if (basis.Columns > FewCovariates)
        {
            Product.Apply(sign > 0 ? Update.Add : Update.Subtract, c, a, b);
            return;
        }

        for (var i = 0; i < c.Rows; i++)
            Vectors.AddCombination(c.At(i, 0), c.Columns, sign, a.At(i, 0), a.ColumnStride, b.Start, b.RowStride, b.Rows);
    }

    private void ForEachStrip(Action<int, int> body)
    {
        var width = Math.Clamp(Columns / 4, TileColumns / 8, TileColumns);
        Work.For((Columns + width - 1) / width, strip => body(strip * width, Math.Min(width, Columns - (strip * width))));
    }

    private void FitStrip(int left, int width)
    {
        for (var top = 0; top < TrainingRows.Length; top += TileRows)
        {
            Read(TrainingRows, top, left, width, (tile, basisRows) =>
            {
                fixed (double* coefficients = Coefficients.Values)
                    AddProduct(Block.Of(Coefficients, coefficients).ColumnRange(left, width), 1, basisRows.Transposed, tile);
            });
        }
    }

    private void ScaleStrip(int left, int width)
    {
        // Spread is summed about the first row, so that a constant column has exactly none.
        double[] origin = new double[width], sums = new double[width], spread = new double[width];
        double[] zeros = new double[width], unused = new double[width], residual = new double[width];
        x.Read(TrainingRows.AsSpan(0, 1), left, width, origin);
        for (var top = 0; top < TrainingRows.Length; top += TileRows)
        {
            Read(TrainingRows, top, left, width, (tile, basisRows) =>
            {
                AddMoments(tile, origin, sums, spread);
                Subtract(tile, basisRows, left);
                AddMoments(tile, zeros, unused, residual);
            });
        }

        for (int j = 0, n = TrainingRows.Length; j < width; j++)
        {
            var floor = (Explained * Explained * (spread[j] - (sums[j] * sums[j] / n))) + (n * Math.Pow(Rounding * origin[j], 2));
            Factors[left + j] = spread[j] == 0 || residual[j] <= floor ? 0 : Math.Sqrt((n - 1) / residual[j]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMoments(Block<double> tile, double[] origin, double[] sums, double[] squares)
    {
        for (var i = 0; i < tile.Rows; i++)
        {
            var row = tile.Row(i);
            for (var j = 0; j < row.Length; j++)
            {
                var value = row[j] - origin[j];
                sums[j] += value;
                squares[j] += value * value;
            }
        }
    }
}
