namespace MtlSi.Statistics.Pca;

/// <summary>
/// Principal components of the residuals of X on the covariates, fitted on the training rows. With L the loadings in
/// the columns' own units, Scores = X L - covariateBasis CovariateScores. Each component's largest loading, before
/// scaling is undone, is positive.
/// </summary>
/// <param name="Scores">
/// All rows by components. Over the training rows they are orthogonal to each other and to the covariates.
/// </param>
/// <param name="Variances">The squared singular values.</param>
/// <param name="TotalVariance">The squared norm of the training residuals, after any scaling.</param>
/// <param name="CovariateScores">Columns of the covariate basis by components.</param>
/// <param name="ConstantColumns">
/// Under scaling, the columns that are constant or that the covariates explain. Their loadings are 0.
/// </param>
/// <param name="Loadings">L, transposed.</param>
/// <param name="Factors">What scaling multiplied each column by; 1 without it.</param>
internal sealed record PrincipalComponents(
    Matrix Scores,
    double[] Variances,
    double TotalVariance,
    Matrix CovariateScores,
    int[] ConstantColumns,
    Loadings Loadings,
    double[] Factors)
{
    /// <param name="x">All rows.</param>
    /// <param name="training">The rows to fit on.</param>
    /// <param name="basis">Of the intercept and covariates, for all rows; orthonormal on the training rows.</param>
    /// <param name="request">The components that are wanted.</param>
    /// <param name="forcedRoute">By default the shape decides.</param>
    public static PrincipalComponents Fit(
        IMatrixSource x, Observations training, ModelBasis basis, PcaRequest request, PcaRoute? forcedRoute = null)
    {
        var (count, share, scale, _) = request;
        ArgumentOutOfRangeException.ThrowIfNotEqual(basis.Rows, x.Rows);
        CheckRequest(training.Count, x.Columns, count, share);

        var route = forcedRoute ?? PrincipalComponentsSolver.RouteFor(training.Count, x.Columns, request);
        var memory = new PcaMemory(training.Count, x.Columns, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        memory.Check(route, count);
        var residuals = new StreamedResiduals(x, training, basis, scale);
        var solver = new PrincipalComponentsSolver(residuals, memory) { TakesFewer = request.IsUpperBound };
        return solver.Solve(route, count, share);
    }

    /// <summary>L times the weights: one value for each column of X.</summary>
    public double[] BackProject(ReadOnlySpan<double> componentWeights)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(componentWeights.Length, Loadings.Components);
        var map = new double[Loadings.Columns];
        for (var j = 0; j < componentWeights.Length; j++)
        {
            if (componentWeights[j] != 0)
                Loadings.AddTo(map, componentWeights[j], j);
        }

        return map;
    }

    /// <summary>A component's loadings on the columns as they were scaled, whose squares add up to 1.</summary>
    public double[] UnitLoadings(int component)
    {
        var loadings = new double[Loadings.Columns];
        Loadings.AddTo(loadings, 1, component);
        for (var j = 0; j < loadings.Length; j++)
            loadings[j] = Factors[j] == 0 ? 0 : loadings[j] / Factors[j];
        return loadings;
    }

    /// <summary>The mean of some rows of L: one value for each component.</summary>
    public double[] MeanLoading(ReadOnlySpan<int> columns) => Loadings.Sums(columns).Times(1.0 / columns.Length);

    private static void CheckRequest(int trainingRows, int columns, int? count, double? share)
    {
        var isCount = count >= 1 && share is null;
        var isShare = share is > 0 and <= 1 && count is null;
        if (!isCount && !isShare)
        {
            throw new InputException(
                $"preprocess.pca must be either a count from 1 or a share in (0, 1], not {count ?? share}");
        }

        if (trainingRows == 0 || columns == 0)
        {
            throw new InputException(
                "preprocess.pca needs at least one numeric predictor and one training row; add some, or remove it");
        }
    }
}
