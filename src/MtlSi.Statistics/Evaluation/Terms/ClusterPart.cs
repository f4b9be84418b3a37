namespace MtlSi.Statistics.Evaluation;

/// <summary>One cluster's part in the estimates of a <see cref="JointTest"/>.</summary>
internal sealed class ClusterPart
{
    private const double LeastRemainder = 1e-8;

    private ClusterPart(Matrix weights, double[] influence, double? leverage)
    {
        Weights = weights;
        Influence = influence;
        Variance = Arrays.SumOfSquares(influence);
        Share = Arrays.SumOfSquares(weights.Values);
        SquaredShare = weights.Rows == 1 ? Share * Share : Arrays.SumOfSquares(SmallerGram(weights).Values);
        Leverage = leverage ?? SquaredShare / Share;
    }

    /// <summary>L: the weights of its rows.</summary>
    public Matrix Weights { get; }

    /// <summary>phi, without the jackknife's excess.</summary>
    public double[] Influence { get; }

    public double Variance { get; }

    /// <summary>m, the trace of L'L.</summary>
    public double Share { get; }

    /// <summary>f, the trace of its square.</summary>
    public double SquaredShare { get; }

    /// <summary>h: f / m on the unit axes, where the shares add up to q.</summary>
    public double Leverage { get; }

    public double Remainder => Math.Max(LeastRemainder, 1 - Leverage);

    /// <summary>
    /// Estimates the trace of the square of its covariance. For normal errors in a level of k rows, the factors give
    /// that level's variance its k - 1 degrees of freedom.
    /// </summary>
    public double SquaredVariance => Share > 0
        ? Variance * Variance * SquaredShare / ((Share * Share) + (2 * SquaredShare)) * (1 + Leverage) / Remainder
        : 0;

    /// <param name="weights">L, on the unit axes.</param>
    /// <param name="jackknifed">What the estimates lose without it, on the same.</param>
    /// <param name="freeShare">The share of the rows that the other columns leave free.</param>
    public static ClusterPart Of(Matrix weights, double[] jackknifed, double freeShare)
    {
        // The jackknife overstates by the cluster's leverage: on the term itself, and on the other columns.
        var square = Arrays.SumOfSquares(jackknifed);
        var onTerm = Arrays.SumOfSquares(Products.Multiply(weights, jackknifed));
        var scale = square > onTerm ? Math.Sqrt(freeShare * (1 - (onTerm / square))) : 0;
        return new(weights, jackknifed.Times(scale), leverage: null);
    }

    /// <summary>Its part in a symmetric matrix times the estimates.</summary>
    public ClusterPart Times(Matrix symmetric) => new(
        Weights.Rows == 1
            ? Weights with { Values = Products.Multiply(symmetric, Weights.Values) }
            : Products.Multiply(Weights, symmetric),
        Products.Multiply(symmetric, Influence),
        Leverage);

    private static Matrix SmallerGram(Matrix x) => x.Rows < x.Columns ? Products.RowGram(x) : Products.Gram(x);
}
