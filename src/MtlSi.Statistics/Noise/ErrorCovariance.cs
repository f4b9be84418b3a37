using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>Estimates from residuals how the tasks' scores vary together.</summary>
internal static class ErrorCovariance
{
    public const int FewestSharedRows = 10;

    /// <summary>rho, pair by pair over shared subjects, and whether it had to be made positive semidefinite.</summary>
    public static (Matrix Correlation, bool Repaired) Correlation(Design[] designs, double[][] residuals)
    {
        var correlation = Matrix.Identity(designs.Length);
        for (var k = 0; k < designs.Length; k++)
        {
            for (var l = 0; l < k; l++)
            {
                var (first, second) = (residuals[k], residuals[l]);
                if (designs[k] != designs[l])
                {
                    var shared = SharedRows.Of(designs[k].Subjects, designs[l].Subjects);
                    (first, second) =
                        ([.. shared.Select(pair => residuals[k][pair.First])], [.. shared.Select(pair => residuals[l][pair.Second])]);
                }

                var scale = Vectors.Norm(first) * Vectors.Norm(second);
                if (first.Length >= FewestSharedRows && scale > 0)
                    correlation[k, l] = correlation[l, k] = Vectors.Dot(first, second) / scale;
            }
        }

        if (designs.Distinct().Count() == 1)
            return (correlation, false);
        var eigen = SymmetricEigen.All(correlation);
        if (eigen.Values[^1] > -1e-10)
            return (correlation, false);
        var clipped = Products.Gram(
            Matrix.Create(designs.Length, designs.Length, (i, k) => Math.Sqrt(Math.Max(0, eigen.Values[i])) * eigen.Vectors[i, k]));
        return (Matrix.Create(
            designs.Length, designs.Length, (k, l) => k == l ? 1 : clipped[k, l] / Math.Sqrt(clipped[k, k] * clipped[l, l])), true);
    }

    /// <summary>m (clusters x p): each cluster's sum of x_i e_i / (sigma sqrt(1 - h_i)).</summary>
    public static Matrix ClusterScores(Design design, NoiseEstimate noise, double sigma, int[] clusterOfRow, int clusters)
    {
        var (scores, residuals) = (Matrix.Zeros(clusters, design.Predictors), noise.CorrectedResiduals());
        for (var i = 0; i < design.Rows; i++)
            Vectors.AddScaled(scores.Row(clusterOfRow[i]), residuals[i] / sigma, design.Columns!.Row(i));
        return scores;
    }

    /// <summary>The mean, over predictors, of the relative gap between the robust and the plain standard error of a score.</summary>
    public static double RobustGap(Design design, NoiseEstimate noise)
    {
        var (variances, residuals) = (new double[design.Predictors], noise.CorrectedResiduals());
        for (var i = 0; i < design.Rows; i++)
            Arrays.AddSquares(variances, residuals[i] * residuals[i], design.Columns!.Row(i));
        return design.Usable.Length == 0 ? 0 : design.Usable.Average(j => Math.Abs((Math.Sqrt(variances[j]) / noise.Sigma) - 1));
    }
}
