namespace MtlSi.Statistics.Inference;

/// <summary>One task's model with all predictors, and the standard errors that <c>borrow</c> gives it.</summary>
internal sealed class FullTask(TaskRows rows, int[] predictors, ErrorModel errors, double sigma)
{
    private readonly PlainFit fit = new(rows, predictors);

    public int[] Predictors => predictors;

    /// <summary>One object for all Gaussian tasks of a design.</summary>
    public ModelSpace Space => fit.Space;

    /// <summary>The cluster of each entry of an influence; its subject where the errors are not robust.</summary>
    public int[] Units { get; } = errors == ErrorModel.Robust
        ? [.. rows.Design.Clusters.Labels.Distinct()]
        : rows.Design.Observations.Subjects;

    public bool HasClusters => errors == ErrorModel.Robust && rows.Design.Clusters.NonSingletons is not [];

    // 1 - d / n.
    private double FreeShare => 1 - ((rows.Design.Basis.Columns + predictors.Length) / (double)Count);

    private double Noise => rows.Family.IsLinear ? fit.ResidualSquares / (FreeShare * Count) : 1;

    private int Count => rows.Design.Observations.Count;

    /// <summary>nu.</summary>
    /// <param name="ofWeights">The effective number of clusters by their m, times 1 - d / n.</param>
    /// <param name="ofInfluences">That by their phi^2.</param>
    /// <param name="carrying">The clusters that have any weight.</param>
    public static double Freedom(double ofWeights, double ofInfluences, double carrying) =>
        Math.Max(1, Math.Min(Math.Min(ofWeights, 3 * ofInfluences), carrying - 1));

    /// <summary>For some of <see cref="Predictors"/>, or kept ones.</summary>
    public FullCoefficient[] Coefficients(int[] some) =>
        some is [] ? [] : Work.Map(some.Length, Coefficients(some, WeightsOf(some)));

    /// <summary>Gives each by its position when asked, so that not all influences need be held at once.</summary>
    /// <param name="some">The predictors.</param>
    /// <param name="weights">Theirs, from any task that has the same <see cref="Space"/>.</param>
    public Func<int, FullCoefficient> Coefficients(int[] some, CoefficientWeights[] weights)
    {
        var ofScores = fit.HasOneResidual ? null : fit.InfluencesOn(some).Jackknifed.Transpose();
        var residuals = fit.HasOneResidual ? fit.JackknifedResiduals.Times(Math.Sqrt(FreeShare)) : null;
        double[] Influence(int i) => ofScores?.Row(i).ToArray().Times(Math.Sqrt(FreeShare))
            ?? ByCluster(weights[i].OfRows.Times(residuals!));
        return i => Coefficient(some[i], weights[i], Influence(i));
    }

    public CoefficientWeights[] WeightsOf(int[] some)
    {
        var l = fit.RowWeightsOf(some);
        return Work.Map(some.Length, i => new CoefficientWeights(l.Row(i).ToArray(), rows.Design.Clusters));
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

    private double[] ByCluster(double[] ofRows) => rows.Design.Clusters.NonSingletons is []
        ? ofRows
        : rows.Design.Observations.ClusterScores(new(Count, 1, ofRows), Arrays.Filled(Count, 1.0)).Values;

    private FullCoefficient Coefficient(int predictor, CoefficientWeights weights, double[] phi)
    {
        var (theta, l) = (fit.EstimateOf(predictor), weights.OfRows);
        if (errors != ErrorModel.Robust)
        {
            var error = Vectors.Norm(l) * (rows.Family.IsLinear ? sigma : 1);
            return new(new(theta, error, rows.NoiseFreedom, error * error), l, Influence: l);
        }

        var robust = Arrays.SumOfSquares(phi);
        var model = weights.SumOfSquares * Noise;
        var ofInfluences = robust > 0 ? 1 / Arrays.SumOfFourthPowers(phi, 1 / robust) : double.PositiveInfinity;
        var freedom = Freedom(FreeShare * weights.EffectiveClusters, ofInfluences, weights.Carrying);
        var stretch = fit.Stretch(new(Task: 0, predictor, Weight: 1), theta / Math.Sqrt(model));
        var variance = Math.Max(robust, LeastVariance(l, robust, freedom));
        return new(new(theta, stretch * Math.Sqrt(variance), freedom, model) { Stretch = stretch }, l, phi);
    }

    private double ModelVariance(double[] l) => Arrays.SumOfSquares(l) * Noise;
}

/// <summary>A coefficient of a full model.</summary>
/// <param name="Plain">theta, s and nu.</param>
/// <param name="Weights">l, for each row.</param>
/// <param name="Influence">phi, for each of the task's units.</param>
internal sealed record FullCoefficient(PlainEstimate Plain, double[] Weights, double[] Influence);
