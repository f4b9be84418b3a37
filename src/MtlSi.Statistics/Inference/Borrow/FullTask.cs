namespace MtlSi.Statistics.Inference;

/// <summary>One task's model with all predictors, and the standard errors that <c>borrow</c> gives it.</summary>
internal sealed class FullTask(TaskRows rows, int[] predictors, ErrorModel errors, double sigma)
{
    /// <summary>A cluster with a smaller share of the weights has none, but for rounding.</summary>
    public const double NoShare = 1e-20;

    private readonly PlainFit fit = new(rows, predictors);

    public int[] Predictors => predictors;

    /// <summary>The cluster of each entry of an influence; its subject where the errors are not robust.</summary>
    public int[] Units { get; } = errors == ErrorModel.Robust
        ? [.. rows.Design.Clusters.Labels.Distinct()]
        : rows.Design.Observations.Subjects;

    public bool HasClusters => errors == ErrorModel.Robust && rows.Design.Clusters.NonSingletons is not [];

    // 1 - d / n.
    private double FreeShare => 1 - ((rows.Design.Basis.Columns + predictors.Length) / (double)Count);

    private int Count => rows.Design.Observations.Count;

    /// <summary>nu.</summary>
    /// <param name="ofWeights">The effective number of clusters by their m, times 1 - d / n.</param>
    /// <param name="ofInfluences">That by their phi^2.</param>
    /// <param name="carrying">The clusters that have any weight.</param>
    public static double Freedom(double ofWeights, double ofInfluences, double carrying) =>
        Math.Max(1, Math.Min(Math.Min(ofWeights, 3 * ofInfluences), carrying - 1));

    /// <summary>For some of <see cref="Predictors"/>, or kept ones.</summary>
    public FullCoefficient[] Coefficients(int[] some)
    {
        if (some is [])
            return [];
        var influences = fit.InfluencesOn(some);
        var weights = influences.Weights.Transpose();
        var phi = influences.Jackknifed.Transpose();
        Vectors.Scale(phi.Values, Math.Sqrt(FreeShare));
        FullCoefficient One(int i) =>
            Coefficient(some[i], influences.Estimates[i], weights.Row(i).ToArray(), phi.Row(i).ToArray());
        return Work.Map(some.Length, One);
    }

    /// <summary>The least variance that an estimate with row weights l may be given, beside its robust one.</summary>
    public double LeastVariance(double[] l, double robust, double freedom)
    {
        if (!rows.Family.IsLinear || !HasClusters || freedom < PlainBatch.FewFreedom)
            return ModelVariance(l);

        // A comparison within clusters is rightly more precise than the model says. But where most responses are one
        // value, a small group may have no other, and its residuals are then no measure of the noise.
        if (fit.ErrorFloor(freedom) < 1)
            return 0;
        var residuals = fit.JackknifedResiduals;
        var carried = l.Zip(residuals, (weight, residual) => Math.Pow(weight * residual, 2)).Sum();
        var even = Arrays.SumOfSquares(l) * Arrays.SumOfSquares(residuals) / Count;
        return carried > 0 ? robust * even / carried : ModelVariance(l);
    }

    /// <summary>0 if row weights l compare within clusters, 1/2 if they ignore them, and near 1 if between.</summary>
    public double BetweenClusters(double[] l)
    {
        var ofClusters = rows.Design.Observations.ClusterScores(new(l.Length, 1, l), Arrays.Filled(l.Length, 1.0));
        var between = Arrays.SumOfSquares(ofClusters.Values);
        return between / (between + Arrays.SumOfSquares(l));
    }

    private FullCoefficient Coefficient(int predictor, double theta, double[] l, double[] phi)
    {
        if (errors != ErrorModel.Robust)
        {
            var error = Vectors.Norm(l) * (rows.Family.IsLinear ? sigma : 1);
            return new(new(theta, error, rows.NoiseFreedom, error * error), l, Influence: l);
        }

        var robust = Arrays.SumOfSquares(phi);
        var model = ModelVariance(l);
        var freedom = Freedom(l, phi);
        var stretch = fit.Stretch(new(Task: 0, predictor, Weight: 1), theta / Math.Sqrt(model));
        var variance = Math.Max(robust, LeastVariance(l, robust, freedom));
        return new(new(theta, stretch * Math.Sqrt(variance), freedom, model) { Stretch = stretch }, l, phi);
    }

    private double ModelVariance(double[] l) => Arrays.SumOfSquares(l)
        * (rows.Family.IsLinear ? Arrays.SumOfSquares(fit.Residuals) / (FreeShare * Count) : 1);

    private double Freedom(double[] l, double[] phi)
    {
        var clusters = rows.Design.Clusters;
        var m = new double[clusters.Count];
        for (var row = 0; row < l.Length; row++)
            m[clusters.OfRow[row]] += l[row] * l[row];
        var squares = new double[phi.Length];
        Arrays.AddSquares(squares, 1, phi);

        var least = NoShare * m.Sum();
        var carrying = m.Count(share => share > least);
        return Freedom(FreeShare * EffectiveCount(m), EffectiveCount(squares), carrying);
    }

    // How many equal parts would be as concentrated.
    private static double EffectiveCount(double[] parts) =>
        parts.Sum() is > 0 and var total ? 1 / Arrays.SumOfSquares(parts.Times(1 / total)) : double.PositiveInfinity;
}

/// <summary>A coefficient of a full model.</summary>
/// <param name="Plain">theta, s and nu.</param>
/// <param name="Weights">l, for each row.</param>
/// <param name="Influence">phi, for each of the task's units.</param>
internal sealed record FullCoefficient(PlainEstimate Plain, double[] Weights, double[] Influence);
