namespace MtlSi.Statistics.Plain;

/// <summary>The jackknife's standard error of one estimate, which may be a sum over tasks.</summary>
/// <param name="clusters">One more than the largest label of a cluster.</param>
internal sealed class Jackknife(int clusters)
{
    // A cluster with a smaller share of the weights has none, but for rounding.
    private const double NoShare = 1e-20;

    private readonly double[] influences = new double[clusters];
    private readonly double[] m = new double[clusters];
    private double weightedSquares;
    private double evenSquares;

    public double Error => Vectors.Norm(influences);

    /// <summary>The mean squared residual of the rows that carry the estimate, over that of all rows.</summary>
    public double ResidualShare => weightedSquares / evenSquares;

    /// <summary>nu: the number of clusters that carry the estimate, in effect.</summary>
    public double Freedom
    {
        get
        {
            var total = m.Sum();
            var carrying = m.Count(share => share > NoShare * total);
            var effective = total > 0 ? 1 / Arrays.SumOfSquares(m.Times(1 / total)) : 0;
            return Math.Max(1, Math.Min(effective, carrying - 1));
        }
    }

    /// <param name="l">One task's row weights.</param>
    /// <param name="fit">The model that gives its residuals.</param>
    /// <param name="unit">u_k.</param>
    /// <param name="ofRows">The rows' influences, if they are not l r*.</param>
    public void Add(ReadOnlySpan<double> l, PlainFit fit, double unit = 1, double[]? ofRows = null)
    {
        var residuals = fit.JackknifedResiduals;
        var labels = fit.Design.Clusters.Labels;
        for (var row = 0; row < l.Length; row++)
        {
            influences[labels[row]] += ofRows?[row] ?? (l[row] * residuals[row]);
            m[labels[row]] += unit * unit * l[row] * l[row];
            weightedSquares += l[row] * l[row] * residuals[row] * residuals[row];
        }

        evenSquares += Arrays.SumOfSquares(l) * Arrays.SumOfSquares(residuals) / l.Length;
    }
}
