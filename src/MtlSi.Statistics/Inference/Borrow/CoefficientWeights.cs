namespace MtlSi.Statistics.Inference;

/// <summary>
/// A coefficient's l, and its sums m of l^2 over clusters. No response enters, so tasks can share it.
/// </summary>
internal sealed class CoefficientWeights
{
    /// <summary>A cluster with a smaller share of the weights has none, but for rounding.</summary>
    public const double NoShare = 1e-20;

    public CoefficientWeights(double[] l, RowClusters clusters)
    {
        OfRows = l;
        SumOfSquares = Arrays.SumOfSquares(l);
        var m = clusters.NonSingletons is [] ? l.Times(l) : new double[clusters.Count];
        for (var row = 0; row < l.Length && clusters.NonSingletons is not []; row++)
            m[clusters.OfRow[row]] += l[row] * l[row];
        var (least, carrying) = (NoShare * SumOfSquares, 0);
        foreach (var share in m)
            carrying += share > least ? 1 : 0;
        Carrying = carrying;
        EffectiveClusters = EffectiveCount(m, SumOfSquares);
    }

    public double[] OfRows { get; }

    public double SumOfSquares { get; }

    public double EffectiveClusters { get; }

    /// <summary>The clusters that have any weight.</summary>
    public int Carrying { get; }

    /// <summary>How many equal parts would be as concentrated. It scales the parts in place.</summary>
    private static double EffectiveCount(double[] parts, double total)
    {
        if (!(total > 0))
            return double.PositiveInfinity;
        Vectors.Scale(parts, 1 / total);
        return 1 / Arrays.SumOfSquares(parts);
    }
}
