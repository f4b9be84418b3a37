using System.Runtime.CompilerServices;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics;

/// <summary>A dense matrix of doubles, stored row by row.</summary>
internal sealed record Matrix(int Rows, int Columns, double[] Values) : IMatrixSource
{
    bool IMatrixSource.IsSinglePrecision => false;

    public ref double this[int row, int column] => ref Values[(row * Columns) + column];

    public static Matrix Zeros(int rows, int columns) => Allocate(rows, columns, cleared: true);

    /// <summary>It holds anything at all, so the caller must write every entry.</summary>
    public static Matrix Unfilled(int rows, int columns) => Allocate(rows, columns, cleared: false);

    public static Matrix Create(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = Zeros(rows, columns);
        for (var i = 0; i < rows; i++)
        {
            for (var j = 0; j < columns; j++)
                matrix[i, j] = entry(i, j);
        }

        return matrix;
    }

    public static Matrix Identity(int size)
    {
        var matrix = Zeros(size, size);
        for (var i = 0; i < size; i++)
            matrix[i, i] = 1;
        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => Values.AsSpan(row * Columns, Columns);

    public double[] Column(int column)
    {
        var values = new double[Rows];
        for (var i = 0; i < Rows; i++)
            values[i] = this[i, column];
        return values;
    }

    public Matrix Copy()
    {
        var values = LargePages.Allocate<double>(Values.Length, cleared: false);
        Values.CopyTo(values, 0);
        return new(Rows, Columns, values);
    }

    public Matrix SelectRows(ReadOnlySpan<int> rows)
    {
        var result = Unfilled(rows.Length, Columns);
        Read(rows, 0, Columns, result.Values);
        return result;
    }

    public Matrix SelectColumns(ReadOnlySpan<int> columns)
    {
        var result = Unfilled(Rows, columns.Length);
        for (var i = 0; i < Rows; i++)
        {
            var from = Row(i);
            var to = result.Row(i);
            for (var j = 0; j < columns.Length; j++)
                to[j] = from[columns[j]];
        }

        return result;
    }

    public unsafe Matrix Transpose()
    {
        var result = Unfilled(Columns, Rows);
        fixed (double* from = Values, to = result.Values)
            Panels.Transpose(Block.Of(this, from), Block.Of(result, to));
        return result;
    }

    public void Read(ReadOnlySpan<int> rows, int firstColumn, int columnCount, Span<double> destination)
    {
        for (var i = 0; i < rows.Length; i++)
            Row(rows[i]).Slice(firstColumn, columnCount).CopyTo(destination[(i * columnCount)..]);
    }

    private static Matrix Allocate(int rows, int columns, bool cleared)
    {
        if ((long)rows * columns > Array.MaxLength)
        {
            throw new InputException(
                $"a {rows:N0} x {columns:N0} matrix is too big to hold; use fewer predictors, or set preprocess.pca");
        }

        return new Matrix(rows, columns, LargePages.Allocate<double>(rows * columns, cleared));
    }
}
