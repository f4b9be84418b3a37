namespace MtlSi.Reporting.Results;

/// <summary>
/// What a principal component is made of. Its loadings are on the columns as the PCA saw them, so after any scaling,
/// and their squares add up to 1.
/// </summary>
/// <param name="Name">PC1, PC2 and so on.</param>
/// <param name="Share">Of the total variance, from 0 to 1.</param>
/// <param name="Pairs">For each connectome that has networks.</param>
/// <param name="Columns">All other columns in their order; of very many that form no curve, only the largest.</param>
internal sealed record ComponentProfile(string Name, double Share, PairLoading[] Pairs, ColumnLoading[] Columns)
{
    /// <summary>
    /// Set where the columns are points along a curve, as in a spectrum: the number in each one's name.
    /// </summary>
    public double[]? Positions { get; init; }
}

/// <summary>The mean loading of the edges within a network or between two.</summary>
internal sealed record PairLoading(string Source, string NetworkA, string NetworkB, int Edges, double Mean)
{
    /// <summary>The share of the component that this mean describes.</summary>
    public double Weight => Edges * Mean * Mean;
}

internal sealed record ColumnLoading(string Column, double Loading);
