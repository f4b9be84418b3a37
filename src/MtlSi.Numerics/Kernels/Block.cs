namespace MtlSi.Numerics.Kernels;

/// <summary>An unchecked view of pinned or native memory as a matrix. One of the two strides is 1.</summary>
internal readonly unsafe struct Block<T>(T* start, int rows, int columns, nint rowStride, nint columnStride = 1)
    where T : unmanaged
{
    public readonly T* Start = start;
    public readonly int Rows = rows;
    public readonly int Columns = columns;
    public readonly nint RowStride = rowStride;
    public readonly nint ColumnStride = columnStride;

    public Block<T> Transposed => new(Start, Columns, Rows, ColumnStride, RowStride);

    public ref T this[int row, int column] => ref *At(row, column);

    public T* At(int row, int column) => Start + (row * RowStride) + (column * ColumnStride);

    public Block<T> Slice(int row, int column, int rows, int columns) =>
        new(At(row, column), rows, columns, RowStride, ColumnStride);

    public Block<T> RowRange(int first, int count) => Slice(first, 0, count, Columns);

    public Block<T> ColumnRange(int first, int count) => Slice(0, first, Rows, count);

    /// <summary>A row of a block whose column stride is 1.</summary>
    public Span<T> Row(int row) => new(At(row, 0), Columns);

    /// <summary>Zeroes a block whose column stride is 1.</summary>
    public void Clear()
    {
        for (var i = 0; i < Rows; i++)
            Row(i).Clear();
    }

    public bool IsSameAs(Block<T> other) =>
        Start == other.Start
        && Rows == other.Rows
        && Columns == other.Columns
        && RowStride == other.RowStride
        && ColumnStride == other.ColumnStride;
}

/// <summary>Makes views of memory that the caller has pinned.</summary>
internal static unsafe class Block
{
    public static Block<double> Of(Matrix matrix, double* pinned) => Dense(pinned, matrix.Rows, matrix.Columns);

    /// <summary>Row after row, with no gaps.</summary>
    public static Block<T> Dense<T>(T* pinned, int rows, int columns)
        where T : unmanaged => new(pinned, rows, columns, rowStride: columns);
}
