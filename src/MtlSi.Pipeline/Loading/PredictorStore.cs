using MtlSi.Data;
using MtlSi.Numerics;

namespace MtlSi.Pipeline.Loading;

/// <summary>
/// The numeric predictors in a form that can be cached: blocks that tile the matrix, each in memory or left in its
/// file.
/// </summary>
internal sealed record PredictorStore(int Rows, int Columns, PredictorBlock[] Blocks)
{
    public PredictorStore(Matrix values)
        : this(
            values.Rows,
            values.Columns,
            [PredictorBlock.Of(0, 0, ArrayView.Of(values.Values, values.Rows, values.Columns))])
    {
    }

    /// <summary>Set once the split is known, where gaps are to be filled.</summary>
    public Imputation? Imputation { get; init; }

    /// <summary>Set once the split is known, where there are splines or interactions among the predictors.</summary>
    public PredictorExtension? Extension { get; init; }

    /// <summary>One row for each row of the data set. Files are found from the spec's folder.</summary>
    public IMatrixSource Open(string specFolder)
    {
        var views = Array.ConvertAll(Blocks, block => block.Open(specFolder));
        IMatrixSource stored = views is [var only] ? only : new Tiled(this, views);
        var filled = Imputation?.Fill(stored) ?? stored;
        return Extension?.Of(filled) ?? filled;
    }

    private sealed class Tiled(PredictorStore store, ArrayView[] views) : IMatrixSource
    {
        public int Rows => store.Rows;

        public int Columns => store.Columns;

        public bool IsSinglePrecision => views.All(view => view.IsSinglePrecision);

        public void Read(ReadOnlySpan<int> rows, int firstColumn, int columnCount, Span<double> destination)
        {
            for (var b = 0; b < views.Length; b++)
            {
                var (block, view) = (store.Blocks[b], views[b]);
                var left = Math.Max(firstColumn, block.FirstColumn);
                var width = Math.Min(firstColumn + columnCount, block.FirstColumn + view.Columns) - left;
                for (var i = 0; i < rows.Length && width > 0; i++)
                {
                    if (rows[i] - block.FirstRow is >= 0 and var row && row < view.Rows)
                        view.Read(
                            [row], left - block.FirstColumn, width,
                            destination[((i * columnCount) + left - firstColumn)..]);
                }
            }
        }
    }
}

/// <summary>
/// An <see cref="ArrayView"/> as plain values: of <paramref name="Values"/>, or else of the .npy
/// <paramref name="File"/>.
/// </summary>
internal sealed record PredictorBlock(
    int FirstRow, int FirstColumn, long[] RowOffsets, long[] ColumnOffsets, bool FisherZ, double[] MissingCodes,
    double[]? Values,
    string? File)
{
    public static PredictorBlock Of(int firstRow, int firstColumn, ArrayView view)
    {
        // A table's own memory is kept where the block is most of it, since a copy would double the peak.
        var (file, values) = (view.Array.Origin?.Name, view.Array.Doubles);
        if (file is null && !(values?.Length <= 1.25 * view.Rows * view.Columns))
            return Of(firstRow, firstColumn, Copy(view));
        return new(
            firstRow, firstColumn, view.RowOffsets, view.ColumnOffsets, view.FisherZ, view.MissingCodes, values, file);
    }

    public ArrayView Open(string specFolder) => new(
        File is null
            ? NumericArray.Of(Values!, Values!.Length)
            : NpyFile.Read(FileContent.Open(DataFile.In(specFolder, File))),
        RowOffsets, ColumnOffsets, FisherZ, MissingCodes);

    private static ArrayView Copy(ArrayView view)
    {
        const int Band = 64;
        var values = Limits.NewCells(new DataFile("", "the predictors"), view.Rows, view.Columns);
        Work.For((view.Rows + Band - 1) / Band, band => view.Read(
            [.. Enumerable.Range(band * Band, Math.Min(Band, view.Rows - (band * Band)))], 0, view.Columns,
            values.AsSpan(band * Band * view.Columns)));
        return ArrayView.Of(values, view.Rows, view.Columns);
    }
}
