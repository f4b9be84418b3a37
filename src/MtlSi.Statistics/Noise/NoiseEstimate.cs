using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>How the errors of different tasks and subjects are taken to be related.</summary>
public enum ErrorModel
{
    /// <summary>Subjects are independent and alike; one subject's errors are correlated across tasks.</summary>
    Correlated,

    /// <summary>All errors are independent, as in the paper. Wrong for tasks measured on the same subjects.</summary>
    Independent,

    /// <summary>Clusters of subjects are independent, and nothing else is assumed.</summary>
    Robust,
}

/// <summary>The noise of one task, as its residuals show it.</summary>
/// <param name="Sigma">|e| / sqrt(dof), in the response's units.</param>
/// <param name="Freedom">dof.</param>
/// <param name="UsedScaledLasso">Whether there were too many predictors for least squares on all of them.</param>
/// <param name="Residuals">e, on the task's training rows.</param>
/// <param name="Leverages">The leverages of the fit that left e, computed when first asked for.</param>
internal sealed record NoiseEstimate(double Sigma, int Freedom, bool UsedScaledLasso, double[] Residuals, Lazy<double[]> Leverages)
{
    public static NoiseEstimate Of(AdjustedDesign design, double[] adjustedResponse, string task)
    {
        if (design.FullModel is { } full)
            return Of(full.Residuals(adjustedResponse), full.Freedom, false, new(() => full.Leverages));
        var (residuals, freedom, basis) = ScaledLasso.Fit(design.Design, adjustedResponse, task);
        return Of(residuals, freedom, true, new(() =>
            [.. Arrays.Indices(residuals.Length)
                .Select(i => Arrays.SumOfSquares(basis.Row(i)) + Arrays.SumOfSquares(design.Basis.Row(i)))]));
    }

    /// <summary>e / sqrt(1 - h), which has the errors' own variance; zero for a row that the fit passes through.</summary>
    public double[] CorrectedResiduals() => [.. Residuals.Zip(Leverages.Value, (e, h) => h < 1 - 1e-9 ? e / Math.Sqrt(1 - h) : 0)];

    private static NoiseEstimate Of(double[] residuals, int freedom, bool scaledLasso, Lazy<double[]> leverages) =>
        new(freedom > 0 ? Vectors.Norm(residuals) / Math.Sqrt(freedom) : 0, freedom, scaledLasso, residuals, leverages);
}
