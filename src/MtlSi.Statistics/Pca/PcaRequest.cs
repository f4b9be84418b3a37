namespace MtlSi.Statistics.Pca;

/// <summary>What a PCA is asked for.</summary>
/// <param name="Count">How many components to take, unless a share is given.</param>
/// <param name="Share">Take the fewest components that hold this share of the variance, from 0 to 1.</param>
/// <param name="Scale">Whether to divide each column by the standard deviation of its residuals.</param>
/// <param name="Version">Of the spec. A lock holds the rounding of a PCA, so a version keeps its routes.</param>
internal sealed record PcaRequest(int? Count, double? Share, bool Scale, int Version = SpecVersion.Newest)
{
    private const int RowsForComponent = 10;
    private const int MostAutomatic = 500;

    /// <summary>Whether fewer components will do, where the columns have no more.</summary>
    public bool IsUpperBound { get; init; }

    /// <summary>With neither a count nor a share it is the spec's <c>auto</c>, which sees no response.</summary>
    public PcaRequest For(int rowsOfSmallestTask) => Count is null && Share is null
        ? this with { Count = Math.Clamp(rowsOfSmallestTask / RowsForComponent, 1, MostAutomatic), IsUpperBound = true }
        : this;
}
