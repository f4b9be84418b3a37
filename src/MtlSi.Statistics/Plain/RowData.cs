using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>The training rows themselves, for the methods that fit models to them.</summary>
/// <param name="Tasks">Each task's.</param>
/// <param name="Errors">The model of the errors.</param>
/// <param name="KeptNames">The kept predictors. The t-th stands at position p + t in a target.</param>
internal sealed record RowData(TaskRows[] Tasks, ErrorModel Errors, string[] KeptNames)
{
    public RowData OnlyTasks(int[] tasks) => this with { Tasks = Tasks.At(tasks) };
}

/// <summary>One task's rows.</summary>
/// <param name="Name">The task's name, for messages.</param>
/// <param name="Design">Its predictors and covariates.</param>
/// <param name="Family">Its family.</param>
/// <param name="Response">y.</param>
internal sealed record TaskRows(string Name, RowDesign Design, Family Family, double[] Response)
{
    /// <summary>The degrees of freedom of sigma; infinite where sigma is given or plays no part.</summary>
    public double NoiseFreedom { get; init; } = double.PositiveInfinity;
}

/// <summary>A design with its rows. It holds nothing of a response, so replications share it.</summary>
internal sealed class RowDesign(Sample sample, AdjustedDesign adjusted)
{
    [NonSerialized]
    private ModelSpace? fullSpace;

    /// <summary>X: unit columns, orthogonal to B.</summary>
    public Design Design { get; } = adjusted.Design;

    /// <summary>B: an orthonormal basis of the intercept, the covariates and the kept predictors.</summary>
    public ModelBasis Basis { get; } = adjusted.Basis;

    /// <summary>The unadjusted predictors' coefficients on B (rank x p).</summary>
    public Matrix Effects { get; } = adjusted.Effects;

    public RowClusters Clusters { get; } = adjusted.Clusters;

    /// <summary>Null for a kept predictor that the covariates explain on these rows.</summary>
    public KeptPredictor?[] Kept { get; } = KeptPredictor.Of(sample, adjusted);

    /// <summary>The space of least squares on all usable predictors, which must be independent.</summary>
    public ModelSpace FullSpace =>
        fullSpace ?? LazyInitializer.EnsureInitialized(ref fullSpace, () => ModelSpace.Unweighted(this, Design.Usable));

    /// <summary>D = [B, X_E].</summary>
    public Matrix Model(int[] predictors) => Basis.Beside(Design.Columns!.SelectColumns(predictors)).ToMatrix();
}
