namespace MtlSi.Statistics.Pca;

/// <summary>
/// Wide columns, turned so that fewer than their rows remain: Z Z' = C C', with C = (X - Means) diag(Factors). A PCA or
/// a ridge fit on any rows of Z is that on the same rows of C, so no fold need read the columns again.
/// </summary>
/// <param name="Columns">Z, on all rows.</param>
/// <param name="Variances">Its columns' sums of squares.</param>
/// <param name="Means">Of X, on all rows.</param>
/// <param name="Factors">What multiplies each column of X.</param>
internal sealed record RowFactor(Matrix Columns, double[] Variances, double[] Means, double[] Factors)
{
    /// <summary>With more rows, the whole spectrum costs far more than its leading components.</summary>
    public const int MostRows = 2000;

    private const int StripColumns = 2048;
    private const double SmallestEigenvalue = 1e-13;

    /// <summary>Null for columns that are not wide, or have too many rows.</summary>
    public static RowFactor? TryOf(IMatrixSource x, double[] factors)
    {
        if (x.Columns <= x.Rows || x.Rows > MostRows)
            return null;
        var means = new double[x.Columns];
        var products = Matrix.Zeros(x.Rows, x.Rows);
        foreach (var (first, strip) in Strips(x))
        {
            var own = Products.TransposeMultiply(strip, Arrays.Filled(x.Rows, 1.0 / x.Rows));
            own.CopyTo(means, first);
            Vectors.AddScaled(products.Values, 1, Products.RowGram(Centred(strip, first, means, factors)).Values);
        }

        var eigen = SymmetricEigen.All(products);
        var (values, vectors) = eigen.First(eigen.Values.Count(value => value > SmallestEigenvalue * eigen.Values[0]));
        var columns = Matrices.ScaleRows(vectors, Array.ConvertAll(values, Math.Sqrt)).Transpose();
        return new(columns, values, means, factors);
    }

    /// <summary>For each row b of slopes on Z, the weights w on X for which (X - Means) w = Z b.</summary>
    public Matrix OnColumns(IMatrixSource x, Matrix slopes)
    {
        var reciprocals = Array.ConvertAll(Variances, value => 1 / value);
        var dual = Products.MultiplyTransposed(Matrices.ScaleColumns(slopes, reciprocals), Columns);
        var weights = Matrix.Zeros(slopes.Rows, x.Columns);
        foreach (var (first, strip) in Strips(x))
        {
            var own = Products.Multiply(dual, Centred(strip, first, Means, Factors));
            for (var k = 0; k < own.Rows; k++)
                own.Row(k).CopyTo(weights.Row(k)[first..]);
        }

        return Matrices.ScaleColumns(weights, Factors);
    }

    private static IEnumerable<(int First, Matrix Strip)> Strips(IMatrixSource x)
    {
        for (var first = 0; first < x.Columns; first += StripColumns)
        {
            Work.ThrowIfCancelled();
            var width = Math.Min(StripColumns, x.Columns - first);
            yield return (first, Matrices.Read(x, Arrays.Indices(x.Rows), first, width));
        }
    }

    private static Matrix Centred(Matrix strip, int first, double[] means, double[] factors)
    {
        for (var i = 0; i < strip.Rows; i++)
        {
            Vectors.AddScaled(strip.Row(i), -1, means.AsSpan(first, strip.Columns));
            Arrays.MultiplyBy(strip.Row(i), factors.AsSpan(first, strip.Columns));
        }

        return strip;
    }
}
