namespace MtlSi.Numerics.Tests;

/// <summary>Random inputs, and plain loops to check the kernels against.</summary>
internal static class Reference
{
    public static Matrix Random(int rows, int columns, string name = "")
    {
        var matrix = Matrix.Zeros(rows, columns);
        new KeyedRandom(rows * 100_000L + columns, name).FillNormal(matrix.Values);
        return matrix;
    }

    public static Matrix Transposed(Matrix a) => Matrix.Create(a.Columns, a.Rows, (i, j) => a[j, i]);

    public static Matrix Times(Matrix a, Matrix b) => Matrix.Create(a.Rows, b.Columns, (i, j) =>
    {
        var sum = 0.0;
        for (var k = 0; k < a.Columns; k++)
            sum += a[i, k] * b[k, j];
        return sum;
    });

    /// <summary>A matrix with these singular values and random singular vectors; symmetric if asked.</summary>
    public static Matrix WithSpectrum(int rows, int columns, double[] values, bool symmetric = false)
    {
        Matrix left = ColumnSpace.Of(Random(rows, values.Length, "left")).Basis;
        var right = symmetric ? left : ColumnSpace.Of(Random(columns, values.Length, "right")).Basis;
        return Products.MultiplyTransposed(Matrix.Create(rows, values.Length, (i, j) => left[i, j] * values[j]), right);
    }

    public static void AssertClose(Matrix expected, Matrix actual, double tolerance)
    {
        Assert.Equal((expected.Rows, expected.Columns), (actual.Rows, actual.Columns));
        AssertClose(expected.Values, actual.Values, tolerance);
    }

    public static void AssertClose(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        var error = 0.0;
        for (var i = 0; i < expected.Length; i++)
            error = Math.Max(error, Math.Abs(expected[i] - actual[i]));
        Assert.True(error <= tolerance, $"the largest difference is {error:G3}, above {tolerance:G3}");
    }
}
