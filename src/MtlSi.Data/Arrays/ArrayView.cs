using MtlSi.Numerics;

namespace MtlSi.Data;

/// <summary>
/// A matrix whose cell (i, j) is element <c>RowOffsets[i] + ColumnOffsets[j]</c> of an array. Offsets alone select,
/// reorder and transpose, and take the edges out of a stack of matrices, so none of that copies anything.
/// </summary>
internal sealed class ArrayView : IMatrixSource
{
    // For each column, how many columns from it on are neighbours in the array.
    private readonly int[] runs;
    private readonly bool rowsAreNeighbours;

    public ArrayView(
        NumericArray array, long[] rowOffsets, long[] columnOffsets, bool fisherZ = false,
        double[]? missingCodes = null)
    {
        (Array, RowOffsets, ColumnOffsets, FisherZ, MissingCodes) =
            (array, rowOffsets, columnOffsets, fisherZ, missingCodes ?? []);
        bool StartsBefore() => rowOffsets.Min() < 0 || columnOffsets.Min() < 0;
        bool EndsAfter() => rowOffsets.Max() + columnOffsets.Max() >= array.Capacity;
        if (Rows > 0 && Columns > 0 && (StartsBefore() || EndsAfter()))
            throw new ArgumentOutOfRangeException(nameof(array), "the view reaches outside its array");
        runs = new int[Columns];
        for (var j = Columns - 1; j >= 0; j--)
            runs[j] = j + 1 < Columns && columnOffsets[j + 1] == columnOffsets[j] + 1 ? runs[j + 1] + 1 : 1;
        rowsAreNeighbours = Rows > 1 && Columns > 1 && rowOffsets.Max() < columnOffsets.Max() - columnOffsets.Min()
            && rowOffsets.Max() - rowOffsets.Min() < Math.Abs(columnOffsets[1] - columnOffsets[0]);
    }

    public NumericArray Array { get; }

    public long[] RowOffsets { get; }

    public long[] ColumnOffsets { get; }

    /// <summary>Whether values are read as their inverse hyperbolic tangents.</summary>
    public bool FisherZ { get; }

    /// <summary>Stored values that are read as NaN.</summary>
    public double[] MissingCodes { get; }

    public int Rows => RowOffsets.Length;

    public int Columns => ColumnOffsets.Length;

    public bool IsSinglePrecision => Array.Type is { Kind: 'f', Size: <= 4 } or { Size: <= 2 };

    public static ArrayView Of(double[] values, int rows, int columns) =>
        new(NumericArray.Of(values, rows, columns), Steps(rows, columns), Steps(columns, 1));

    public static long[] Steps(int count, long stride)
    {
        var offsets = new long[count];
        for (var i = 0; i < count; i++)
            offsets[i] = i * stride;
        return offsets;
    }

    /// <summary>Null keeps every row, or every column.</summary>
    public ArrayView Select(int[]? rows, int[]? columns) => new(
        Array,
        rows is null ? RowOffsets : System.Array.ConvertAll(rows, i => RowOffsets[i]),
        columns is null ? ColumnOffsets : System.Array.ConvertAll(columns, j => ColumnOffsets[j]),
        FisherZ,
        MissingCodes);

    public ArrayView WithFisherZ(bool fisherZ) =>
        fisherZ == FisherZ ? this : new(Array, RowOffsets, ColumnOffsets, fisherZ, MissingCodes);

    /// <summary>The same cells in an array of their own, as they are before any Fisher's z.</summary>
    public double[] StoredCells(DataFile file)
    {
        const int Band = 64;
        var stored = WithFisherZ(false);
        var values = Limits.NewCells(file, Rows, Columns);
        Work.For((Rows + Band - 1) / Band, band =>
        {
            var first = band * Band;
            int[] rows = [.. Enumerable.Range(first, Math.Min(Band, Rows - first))];
            stored.Read(rows, 0, Columns, values.AsSpan(first * Columns));
        });
        return values;
    }

    public double Cell(int row, int column)
    {
        Span<double> cell = stackalloc double[1];
        Read([row], column, 1, cell);
        return cell[0];
    }

    public double[] Column(int column)
    {
        var values = new double[Rows];
        Array.Gather(ColumnOffsets[column], RowOffsets, values);
        Finish(values);
        return values;
    }

    public void Read(ReadOnlySpan<int> rows, int firstColumn, int columnCount, Span<double> destination)
    {
        if (columnCount > 0 && runs[firstColumn] >= columnCount)
            Array.Expect(RowOffsets, rows, ColumnOffsets[firstColumn], columnCount);

        // In a column-major file each column is in another page, so a few columns are taken through all the rows.
        var width = rowsAreNeighbours ? 16 : Math.Max(columnCount, 1);
        for (var left = 0; left < columnCount; left += width)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                ReadRow(RowOffsets[rows[i]], firstColumn + left,
                    destination.Slice((i * columnCount) + left, Math.Min(width, columnCount - left)));
            }
        }

        Finish(destination[..(rows.Length * columnCount)]);
    }

    private void ReadRow(long rowOffset, int column, Span<double> destination)
    {
        while (destination.Length > 0)
        {
            var isRun = runs[column] >= 32;
            var count = Math.Min(destination.Length, isRun ? runs[column] : 64);
            if (isRun)
                Array.Copy(rowOffset + ColumnOffsets[column], destination[..count]);
            else
                Array.Gather(rowOffset, ColumnOffsets.AsSpan(column, count), destination);
            column += count;
            destination = destination[count..];
        }
    }

    private void Finish(Span<double> values)
    {
        foreach (var code in MissingCodes)
            values.Replace(Array.Type is { Kind: 'f', Size: 4 } ? (float)code : code, double.NaN);
        if (FisherZ)
            BulkLoops.Atanh(values);
    }
}
