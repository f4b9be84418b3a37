namespace MtlSi.Statistics.Noise;

/// <summary>The noise of one task, as its residuals show it.</summary>
/// <param name="Residuals">e, on the task's training rows.</param>
/// <param name="Freedom">dof.</param>
/// <param name="UsedScaledLasso">Whether there were too many predictors for least squares on all of them.</param>
/// <param name="Hat">The hat matrix of the fit that left e.</param>
internal sealed record NoiseEstimate(double[] Residuals, int Freedom, bool UsedScaledLasso, HatMatrix Hat)
{
    /// <summary>|e| / sqrt(dof), in the response's units.</summary>
    public double Sigma { get; } = Freedom > 0 ? Vectors.Norm(Residuals) / Math.Sqrt(Freedom) : 0;

    /// <param name="design">The task's rows.</param>
    /// <param name="adjustedResponse">Its response, adjusted for the covariates.</param>
    /// <param name="task">For a message.</param>
    /// <param name="known">The residuals of the full model, if those are at hand.</param>
    public static NoiseEstimate Of(
        AdjustedDesign design, double[] adjustedResponse, string task, double[]? known = null)
    {
        if (design.FullModel is { } full)
        {
            var residuals = known ?? full.Residuals(Matrices.OfRows([adjustedResponse])).Values;
            return new(residuals, full.Freedom, UsedScaledLasso: false, full.Hat);
        }

        var support = ScaledLasso.TrySelect(design.Design, adjustedResponse) ?? throw new ComputationException(
            $"the scaled lasso did not converge on the noise of task '{task}'; give noise.sd, or set preprocess.pca");
        ModelBasis basis = ColumnSpace.Of(design.Design.Columns!.SelectColumns(support)).Basis;
        var hat = new HatMatrix(design.Observations, () => design.Basis.Beside(basis.Dense));
        var freedom = design.Design.Freedom - basis.Columns;
        return new(basis.Residuals(adjustedResponse), freedom, UsedScaledLasso: true, hat);
    }

    /// <summary>The residuals, corrected for each cluster's leverage so that they vary as the errors do.</summary>
    public double[] CorrectedResiduals() => Hat.Cr2Residuals(Residuals);
}
