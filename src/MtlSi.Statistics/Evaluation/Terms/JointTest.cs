namespace MtlSi.Statistics.Evaluation;

/// <summary>
/// Whether several coefficients of one fit are all zero. The statistic is the model's own, and only its distribution is
/// made robust (Rao and Scott, 1984). A robust Wald test would invert a covariance that few clusters cannot estimate.
/// </summary>
internal sealed class JointTest
{
    // A cluster with more leverage on the coefficients sets one of them alone, so no other measures its noise.
    private const double AloneFrom = 2.0 / 3;

    // In columns. The rest of the clusters must carry at least this much of the term.
    private const double LeastMeasured = 0.1;
    private const double NoShare = 1e-12;

    // The robust variance over the model's.
    private const double ClumpedFrom = 1.25;

    private readonly PlainFit fit;
    private readonly Influences influences;

    // On its axes the estimates z are uncorrelated with unit variance, if the model holds at unit noise.
    private readonly ColumnSpace space;
    private readonly double[] z;
    private readonly double statistic;

    /// <param name="fit">The model.</param>
    /// <param name="predictors">Some of its predictors, kept ones included.</param>
    public JointTest(PlainFit fit, int[] predictors)
    {
        this.fit = fit;
        influences = fit.InfluencesOn(predictors);
        var scales = Array.ConvertAll(Matrices.SquaredColumnNorms(influences.Weights), square => 1 / Math.Sqrt(square));
        var scaled = ColumnSpace.Of(Matrices.ScaleRows(influences.Weights.Transpose(), scales).Transpose());
        space = scaled with { Solver = Matrices.ScaleRows(scaled.Solver, scales) };
        z = Products.TransposeMultiply(space.Solver, influences.Estimates);
        statistic = fit.JointStatistic(predictors, wald: Arrays.SumOfSquares(z));
    }

    /// <summary>q.</summary>
    public int Freedom => space.Rank;

    /// <summary>The plain F test, or that of the likelihood ratio.</summary>
    public double ModelPValue(double noiseVariance, double noiseFreedom) =>
        FDistribution.Tail(statistic / (Freedom * noiseVariance), Freedom, noiseFreedom);

    /// <summary>NaN where each cluster sets a coefficient of its own, as when the clusters are the levels.</summary>
    public double RobustPValue()
    {
        var clusters = fit.Design.Clusters;
        var rows = clusters.OfRow.Length;
        var freeRows = rows - fit.Coefficients.Length;
        var freeShare = (freeRows + Freedom) / (double)rows;
        var unweighted = Parts(freeShare);
        if (unweighted.Where(part => part.Leverage < AloneFrom).Sum(part => part.Share) < LeastMeasured)
            return double.NaN;

        var trust = Trust(unweighted);
        var parts = Array.ConvertAll(unweighted, part => part.Times(trust));
        var share = parts.Sum(part => part.Share);
        var robust = parts.Sum(part => part.Variance);
        var model = share * (fit.Family.IsLinear ? Arrays.SumOfSquares(fit.Residuals) / freeRows : 1);

        // Satterthwaite's degrees of freedom, from the design and from the residuals.
        var ofDesign = freeShare * share * share / parts.Sum(part => part.SquaredShare / part.Remainder);
        var spread = parts.Sum(part => part.SquaredVariance / part.Remainder);
        var denominator = Math.Max(1, spread > 0 ? Math.Min(ofDesign, robust * robust / spread) : ofDesign);
        var numerator = spread > 0 ? Math.Clamp(robust * robust / SquaredTrace(parts), 1, Freedom) : 1;

        // A comparison within clusters is rightly more precise than the model says.
        var isWithin = clusters.NonSingletons is [_, ..] && fit.Family.IsLinear && denominator >= PlainBatch.FewFreedom;
        var expected = isWithin ? robust : Math.Max(robust, model);
        var observed = Arrays.SumOfSquares(Products.Multiply(trust, z)) * OverWald(dispersion: expected / model);
        return FDistribution.Tail(observed / expected, numerator, denominator);
    }

    // The trace of the squared covariance. A cluster's product with itself overstates its part, and is replaced.
    private static double SquaredTrace(ClusterPart[] parts)
    {
        var covariance = Products.Gram(Matrices.OfRows(Array.ConvertAll(parts, part => part.Influence)));
        var excess = parts.Sum(part => (part.Variance * part.Variance) - part.SquaredVariance);
        return Arrays.SumOfSquares(covariance.Values) - excess;
    }

    // Where events come in clumps, the likelihood makes too much of a level with few, and may not add to Wald's.
    private double OverWald(double dispersion)
    {
        var ratio = Arrays.SumOfSquares(z) is > 0 and var wald ? statistic / wald : 1;
        var mayClump = fit.Family.CanBeOverdispersed || fit.Design.Clusters.NonSingletons is [_, ..];
        var belief = Math.Clamp((ClumpedFrom - dispersion) / (ClumpedFrom - 1), 0, 1);
        return ratio > 1 && mayClump ? 1 + (belief * (ratio - 1)) : ratio;
    }

    // B = I - sum of h L'L. A level of k rows counts by 1 - 1 / k, so rare ones do not use up the degrees of freedom.
    private Matrix Trust(ClusterPart[] parts)
    {
        double[] values = [.. parts.SelectMany(part => part.Weights.Values.Times(Math.Sqrt(part.Leverage)))];
        var lost = Products.Gram(new Matrix(values.Length / Freedom, Freedom, values));
        return Matrix.Create(Freedom, Freedom, (i, j) => (i == j ? 1 : 0) - lost[i, j]);
    }

    private ClusterPart[] Parts(double freeShare)
    {
        var jackknifed = Products.Multiply(influences.Jackknifed, space.Solver);
        var clusterOf = fit.Design.Clusters.OfRow;
        var parts = Arrays.Indices(clusterOf.Length).GroupBy(row => clusterOf[row]).Select(
            rows => ClusterPart.Of(space.Basis.SelectRows([.. rows]), jackknifed.Row(rows.Key).ToArray(), freeShare));
        return [.. parts.Where(part => part.Share > NoShare)];
    }
}
