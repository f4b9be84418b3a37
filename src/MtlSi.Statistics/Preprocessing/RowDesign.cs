namespace MtlSi.Statistics.Preprocessing;

/// <summary>A design with its rows. It holds nothing of a response, so replications share it.</summary>
internal sealed class RowDesign(Sample sample, AdjustedDesign adjusted)
{
    [NonSerialized]
    private ModelSpace? fullSpace;

    [NonSerialized]
    private object? fullSpaceLock;

    /// <summary>X: unit columns, orthogonal to B.</summary>
    public Design Design { get; } = adjusted.Design;

    /// <summary>B: an orthonormal basis of the intercept, the covariates and the kept predictors.</summary>
    public ModelBasis Basis { get; } = adjusted.Basis;

    /// <summary>The unadjusted predictors' coefficients on B (rank x p).</summary>
    public Matrix Effects { get; } = adjusted.Effects;

    public Observations Observations { get; } = adjusted.Observations;

    public RowClusters Clusters => Observations.Clusters;

    /// <summary>Null for a kept predictor that the covariates explain on these rows.</summary>
    public KeptPredictor?[] Kept { get; } = KeptPredictor.Of(sample, adjusted);

    /// <summary>The space of least squares on all usable predictors, which must be independent.</summary>
    public ModelSpace FullSpace =>
        LazyInitializer.EnsureInitialized(ref fullSpace, ref fullSpaceLock, () => NewSpace(Design.Usable));

    /// <summary>That of D with w = 1, where B is orthonormal already and orthogonal to the predictors.</summary>
    public ModelSpace Space(int[] predictors) =>
        predictors.Length == Design.Usable.Length ? FullSpace : NewSpace(predictors);

    /// <summary>D = [B, X_E].</summary>
    public ModelBasis Model(int[] predictors) => Basis.Beside(Design.ColumnsAt(predictors));

    private ModelSpace NewSpace(int[] predictors)
    {
        if (predictors.Length == 0)
            return new(Basis, Basis.Columns, Matrix.Zeros(0, 0), Observations);
        var gram = Design.Gram is null ? null : Design.GramBlock(predictors);
        var space = ColumnSpace.Of(Design.ColumnsAt(predictors), gram);
        return new(Basis.Beside(space.Basis), Basis.Columns, space.Solver, Observations);
    }
}
