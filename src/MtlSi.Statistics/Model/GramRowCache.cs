using MtlSi.Numerics;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Statistics;

/// <summary>
/// The rows of X'X that have been asked for, for a design too wide to hold them all. Threads may share it.
/// </summary>
internal sealed unsafe class GramRowCache(Matrix columns)
{
    /// <summary>So many rows cost little more than one, since either takes a pass over X.</summary>
    public const int Batch = 12;

    // Rows are cut from slabs of this many values, which get large pages, and which the collector does not copy.
    private const int SlabValues = 2 << 20;

    private readonly Row?[] known = new Row?[columns.Columns];
    private readonly double[] ones = Arrays.Filled(columns.Columns, 1.0);
    private readonly Queue<Row> unused = [];

    /// <summary>X', in which each predictor is contiguous.</summary>
    public Matrix Transposed { get; } = columns.Transpose();

    public Row this[int predictor] => known[predictor] ?? Fetch(predictor);

    public bool Has(int predictor) => known[predictor] is not null;

    /// <summary>Computes the missing rows in one product.</summary>
    public void Prefetch(ReadOnlySpan<int> predictors)
    {
        int[] missing = [.. predictors.ToArray().Where(j => known[j] is null)];
        if (missing.Length == 0)
            return;

        var products = Products.MultiplyTransposed(Transposed, Transposed.SelectRows(missing)).Transpose();
        for (var i = 0; i < missing.Length; i++)
        {
            var row = TakeUnusedRow();
            products.Row(i).CopyTo(row.Exact);
            fixed (double* from = row.Exact.AsSpan(), factors = ones)
            fixed (float* to = row.Coarse.AsSpan())
                Precision.Narrow(from, factors, to, ones.Length);
            Volatile.Write(ref known[missing[i]], row);
        }
    }

    private Row Fetch(int predictor)
    {
        Prefetch([predictor]);
        return known[predictor]!;
    }

    private Row TakeUnusedRow()
    {
        lock (unused)
        {
            if (unused.Count == 0)
                CutSlab();
            return unused.Dequeue();
        }
    }

    private void CutSlab()
    {
        var width = known.Length;
        var rows = Math.Clamp(SlabValues / width, 1, width);
        var exact = LargePages.Allocate<double>(rows * width, cleared: false);
        var coarse = LargePages.Allocate<float>(rows * width, cleared: false);
        for (var i = 0; i < rows; i++)
            unused.Enqueue(new(new(exact, i * width, width), new(coarse, i * width, width)));
    }

    /// <summary>A row, and the same rounded to single precision, which is read in half the time.</summary>
    internal sealed record Row(ArraySegment<double> Exact, ArraySegment<float> Coarse);
}
