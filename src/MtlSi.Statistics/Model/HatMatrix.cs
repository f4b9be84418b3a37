namespace MtlSi.Statistics.Model;

/// <summary>
/// The hat matrix H = Q Q' of a fit, which shrinks its residuals. Each cluster g is corrected by a power of its own
/// block I - H_gg. Nothing is computed until it is asked for, and threads may share it.
/// </summary>
internal sealed class HatMatrix
{
    /// <summary>Where I - H_gg has a smaller one, the fit passes through the data and leaves no residual.</summary>
    public const double SmallestEigenvalue = 1e-8;

    // A direction with less leverage than this needs no correction.
    private const double SmallestLeverage = 1e-14;

    private readonly Lazy<ModelBasis> basis;
    private readonly Lazy<double[]> leverages;
    private readonly Lazy<ClusterBlock[]> blocks;

    /// <param name="rows">Those of the fit.</param>
    /// <param name="findBasis">Gives Q, with orthonormal columns.</param>
    /// <param name="findLeverages">Gives the diagonal of H, where that costs less than Q does.</param>
    public HatMatrix(Observations rows, Func<ModelBasis> findBasis, Func<double[]>? findLeverages = null)
    {
        basis = new(findBasis);
        leverages = new(findLeverages ?? (() => Basis.Leverages()));
        blocks = new(() => Array.ConvertAll(rows.Clusters.NonSingletons, BlockOf));
    }

    public ModelBasis Basis => basis.Value;

    public double[] Leverages => leverages.Value;

    /// <summary>The largest eigenvalue of H_gg, on average over the rows that share their cluster; else 0.</summary>
    public double ClusterLeverage
    {
        get
        {
            var rows = blocks.Value.Sum(block => block.Rows.Length);
            var sum = blocks.Value.Sum(block => block.Rows.Length * block.Leverages.FirstOrDefault());
            return rows > 0 ? sum / rows : 0;
        }
    }

    /// <summary>e / sqrt(1 - h), with each row taken alone (HC2; MacKinnon and White, 1985).</summary>
    public double[] Hc2Residuals(double[] residuals) => CorrectRows(residuals, Math.Sqrt);

    /// <summary>(I - H_gg)^(-1/2) e_g, which has the errors' own variance (CR2; Bell and McCaffrey, 2002).</summary>
    public double[] Cr2Residuals(double[] residuals) => CorrectClusters(residuals, Math.Sqrt);

    /// <summary>The same for each column of a matrix, in place.</summary>
    public void ToCr2Residuals(Matrix residuals)
    {
        var factors = Hc2Residuals(Arrays.Filled(residuals.Rows, 1.0));
        foreach (var (rows, own, directions) in blocks.Value)
        {
            var parts = Matrix.Zeros(own.Length, residuals.Columns);
            for (var d = 0; d < own.Length; d++)
            {
                var change = Divide(1, own[d], Math.Sqrt) - 1;
                for (var i = 0; i < rows.Length; i++)
                    Vectors.AddScaled(parts.Row(d), change * directions[d, i], residuals.Row(rows[i]));
            }

            for (var i = 0; i < rows.Length; i++)
            {
                factors[rows[i]] = 1;
                for (var d = 0; d < own.Length; d++)
                    Vectors.AddScaled(residuals.Row(rows[i]), directions[d, i], parts.Row(d));
            }
        }

        for (var i = 0; i < factors.Length; i++)
            Vectors.Scale(residuals.Row(i), factors[i]);
    }

    /// <summary>(I - H_gg)^(-1) e_g: the residuals of the fit that leaves the cluster out (CR3).</summary>
    public double[] Jackknifed(double[] residuals) => CorrectClusters(residuals, remainder => remainder);

    private static double Divide(double residual, double leverage, Func<double, double> divisorOf) =>
        1 - leverage > SmallestEigenvalue ? residual / divisorOf(1 - leverage) : 0;

    private double[] CorrectRows(double[] residuals, Func<double, double> divisorOf)
    {
        var diagonal = Leverages;
        var corrected = new double[residuals.Length];
        for (var i = 0; i < corrected.Length; i++)
            corrected[i] = Divide(residuals[i], diagonal[i], divisorOf);
        return corrected;
    }

    private double[] CorrectClusters(double[] residuals, Func<double, double> divisorOf)
    {
        var corrected = CorrectRows(residuals, divisorOf);
        foreach (var block in blocks.Value)
        {
            var own = residuals.At(block.Rows);
            var parts = Products.Multiply(block.Directions, own);
            for (var d = 0; d < parts.Length; d++)
            {
                var change = Divide(parts[d], block.Leverages[d], divisorOf) - parts[d];
                Vectors.AddScaled(own, change, block.Directions.Row(d));
            }

            for (var i = 0; i < own.Length; i++)
                corrected[block.Rows[i]] = own[i];
        }

        return corrected;
    }

    private ClusterBlock BlockOf(int[] rows)
    {
        var own = Basis.SelectRows(rows).Compact();
        if (own.Rows <= own.Columns)
        {
            var eigen = SymmetricEigen.All(Products.RowGram(own));
            return new(rows, eigen.Values, eigen.Vectors);
        }

        // H_gg = Q_g Q_g' has the nonzero eigenvalues of the smaller Q_g'Q_g.
        var small = SymmetricEigen.All(Products.Gram(own));
        var count = small.Values.Count(value => value > SmallestLeverage);
        var directions = Products.MultiplyTransposed(small.Vectors.SelectRows(Arrays.Indices(count)), own);
        for (var d = 0; d < count; d++)
            Vectors.Scale(directions.Row(d), 1 / Math.Sqrt(small.Values[d]));
        return new(rows, small.Values[..count], directions);
    }

    /// <summary>The eigenvalues of H_gg, with a unit eigenvector in each row of the directions.</summary>
    private sealed record ClusterBlock(int[] Rows, double[] Leverages, Matrix Directions);
}
