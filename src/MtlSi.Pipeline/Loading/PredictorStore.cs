using MtlSi.Numerics;

namespace MtlSi.Pipeline.Loading;

/// <summary>The numeric predictors in a form that can be cached.</summary>
internal sealed record PredictorStore(Matrix Values)
{
    /// <summary>One row for each row of the data set. Files are found from the spec's folder.</summary>
    public IMatrixSource Open(string specFolder) => Values;
}
