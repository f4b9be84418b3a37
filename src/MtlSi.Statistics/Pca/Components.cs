namespace MtlSi.Statistics.Pca;

/// <summary>A PCA, with the covariate fit that came before it.</summary>
internal sealed record Components(PrincipalComponents Pca, CovariateModel Covariates)
{
    public static Components Fit(Sample sample, int[] train, PcaRequest request)
    {
        request = request.For(Arrays.Indices(sample.Tasks.Length).Min(k => sample.RowsOf(k, train).Length));
        var training = sample.At(train);
        var model = CovariateModel.Fit(sample.Covariates, training);
        var basis = model.Basis(sample.Covariates, Arrays.Indices(sample.Features.Rows));
        var pca = training.Roots is null
            ? PrincipalComponents.Fit(sample.Features, training, basis, request)
            : FitWeighted(sample.Features, training, basis, request);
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

    // That of the rows times the roots of their weights. A score is linear in its row, so the root divides out again.
    private static PrincipalComponents FitWeighted(
        IMatrixSource x, Observations training, ModelBasis basis, PcaRequest request)
    {
        var ones = Arrays.Filled(x.Rows, 1.0);
        double[] roots = [.. ones];
        foreach (var (row, root) in training.Positions.Zip(training.Roots!))
            roots[row] = root;
        var pca = PrincipalComponents.Fit(new ScaledRows(x, roots), training, basis.ScaleRows(roots), request);
        return pca with { Scores = Matrices.ScaleRows(pca.Scores, ones.Over(roots)) };
    }

    // The names key the draws, so they must never change.
    private static string[] Names(int count) => [.. Enumerable.Range(1, count).Select(number => $"PC{number}")];

    private sealed class ScaledRows(IMatrixSource x, double[] factors) : IMatrixSource
    {
        public int Rows => x.Rows;

        public int Columns => x.Columns;

        public bool IsSinglePrecision => false;

        public void Read(ReadOnlySpan<int> rows, int firstColumn, int columnCount, Span<double> destination)
        {
            x.Read(rows, firstColumn, columnCount, destination);
            for (var i = 0; i < rows.Length; i++)
                Vectors.Scale(destination.Slice(i * columnCount, columnCount), factors[rows[i]]);
        }
    }
}
