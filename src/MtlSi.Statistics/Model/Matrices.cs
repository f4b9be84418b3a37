namespace MtlSi.Statistics.Model;

/// <summary>Ways to put matrices together.</summary>
internal static class Matrices
{
    /// <summary>[left, right], on the same rows.</summary>
    public static Matrix SideBySide(Matrix left, Matrix right)
    {
        var both = Matrix.Unfilled(left.Rows, left.Columns + right.Columns);
        for (var i = 0; i < both.Rows; i++)
        {
            left.Row(i).CopyTo(both.Row(i));
            right.Row(i).CopyTo(both.Row(i)[left.Columns..]);
        }

        return both;
    }

    /// <summary>One or more rows of equal length, one under another.</summary>
    public static Matrix OfRows(double[][] rows)
    {
        var matrix = Matrix.Unfilled(rows.Length, rows[0].Length);
        for (var i = 0; i < rows.Length; i++)
            rows[i].CopyTo(matrix.Row(i));
        return matrix;
    }

    public static double[][] ToRows(Matrix x) => Array.ConvertAll(Arrays.Indices(x.Rows), i => x.Row(i).ToArray());

    /// <summary>diag(factors) x.</summary>
    public static Matrix ScaleRows(Matrix x, double[] factors)
    {
        var scaled = x.Copy();
        for (var i = 0; i < scaled.Rows; i++)
            Vectors.Scale(scaled.Row(i), factors[i]);
        return scaled;
    }

    /// <summary>x diag(factors).</summary>
    public static Matrix ScaleColumns(Matrix x, double[] factors)
    {
        var scaled = x.Copy();
        for (var i = 0; i < scaled.Rows; i++)
            Arrays.MultiplyBy(scaled.Row(i), factors);
        return scaled;
    }

    public static double[] SquaredRowNorms(Matrix matrix)
    {
        var squares = new double[matrix.Rows];
        for (var i = 0; i < squares.Length; i++)
            squares[i] = Arrays.SumOfSquares(matrix.Row(i));
        return squares;
    }

    public static double[] SquaredColumnNorms(Matrix matrix)
    {
        var squares = new double[matrix.Columns];
        for (var i = 0; i < matrix.Rows; i++)
            Arrays.AddSquares(squares, 1, matrix.Row(i));
        return squares;
    }

    /// <summary>For each group, the sum over its rows of the row of x times the row's weight.</summary>
    public static Matrix SumByGroup(Matrix x, double[] weights, int[] groupOfRow, int groups)
    {
        var sums = Matrix.Zeros(groups, x.Columns);
        for (var i = 0; i < x.Rows; i++)
            Vectors.AddScaled(sums.Row(groupOfRow[i]), weights[i], x.Row(i));
        return sums;
    }

    /// <summary>A run of columns on some rows.</summary>
    public static Matrix Read(IMatrixSource source, int[] rows, int firstColumn, int columns)
    {
        var block = Matrix.Unfilled(rows.Length, columns);
        source.Read(rows, firstColumn, columns, block.Values);
        return block;
    }
}
