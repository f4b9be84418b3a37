namespace MtlSi.Statistics.Pca;

/// <summary>A PCA, with the covariate fit that came before it.</summary>
internal sealed record Components(PrincipalComponents Pca, CovariateModel Covariates)
{
    public static Components Fit(Sample sample, int[] train, PcaRequest request)
    {
        var training = sample.At(train);
        var model = CovariateModel.Fit(sample.Covariates, training);
        var basis = model.Basis(sample.Covariates, Arrays.Indices(sample.Features.Rows));
        var pca = PrincipalComponents.Fit(sample.Features, training, basis, request);
        if (sample.Kept.Length == 0)
            return new(pca, model);

        // A kept predictor is adjusted for the selected components, so these must keep their part on it.
        var unadjusted = basis.Combine(pca.CovariateScores);
        Vectors.AddScaled(unadjusted.Values, 1, pca.Scores.Values);
        var nothing = Matrix.Zeros(pca.CovariateScores.Rows, pca.CovariateScores.Columns);
        return new(pca with { Scores = unadjusted, CovariateScores = nothing }, model);
    }

    /// <summary>The sample with the components in place of its columns.</summary>
    public Sample InPlaceOfColumns(Sample sample) => sample.WithFeatures(Pca.Scores, Names(Pca.Scores.Columns));

    // The names key the draws, so they must never change.
    private static string[] Names(int count) => [.. Enumerable.Range(1, count).Select(number => $"PC{number}")];
}
