using MtlSi.Numerics;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Statistics;

/// <summary>
/// The rows of X'X that have been asked for, for a design too wide to hold them all. Threads may share it.
/// </summary>
internal sealed class GramRowCache(Matrix columns)
{
    /// <summary>So many rows cost little more than one, since either takes a pass over X.</summary>
    public const int Batch = 12;

    private readonly Row?[] known = new Row?[columns.Columns];

    /// <summary>X', in which each predictor is contiguous.</summary>
    public Matrix Transposed { get; } = columns.Transpose();

    public Row this[int predictor] => known[predictor] ?? Fetch(predictor);

    public bool Has(int predictor) => known[predictor] is not null;

    /// <summary>Computes the missing rows in one product.</summary>
    public unsafe void Prefetch(ReadOnlySpan<int> predictors)
    {
        int[] missing = [.. predictors.ToArray().Where(j => known[j] is null)];
        if (missing.Length == 0)
            return;

        var rows = Products.MultiplyTransposed(Transposed, Transposed.SelectRows(missing)).Transpose();
        var width = rows.Columns;
        var coarseRows = LargePages.Allocate<float>(rows.Values.Length, cleared: false);
        var ones = Arrays.Filled(width, 1.0);
        for (var i = 0; i < missing.Length; i++)
        {
            var exact = new ArraySegment<double>(rows.Values, i * width, width);
            var coarse = new ArraySegment<float>(coarseRows, i * width, width);
            fixed (double* from = exact.AsSpan(), factors = ones)
            fixed (float* to = coarse.AsSpan())
                Precision.Narrow(from, factors, to, width);
            Volatile.Write(ref known[missing[i]], new Row(exact, coarse));
        }
    }

    private Row Fetch(int predictor)
    {
        Prefetch([predictor]);
        return known[predictor]!;
    }

    /// <summary>A row, and the same rounded to single precision, which is read in half the time.</summary>
    internal sealed record Row(ArraySegment<double> Exact, ArraySegment<float> Coarse);
}
