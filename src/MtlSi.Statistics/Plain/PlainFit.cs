namespace MtlSi.Statistics.Plain;

/// <summary>One task's fit on D = [B, X_E], which takes the predictors E as given.</summary>
internal sealed class PlainFit
{
    // A combination is unidentified if more than rounding of it lies in such directions.
    private const double UnidentifiedFrom = 1e-4;

    private readonly TaskRows task;
    private readonly ModelColumns model;
    private readonly FamilyFit fit;
    private readonly Lazy<double[]> jackknifed;
    private readonly Lazy<Matrix> jackknifedScores;

    /// <param name="task">The rows.</param>
    /// <param name="predictors">E, ascending and linearly independent.</param>
    /// <param name="isCorrected">Whether the family makes its correction for small samples.</param>
    public PlainFit(TaskRows task, int[] predictors, bool isCorrected = true)
    {
        this.task = task;
        Predictors = predictors;
        model = new(Design, predictors);
        fit = Family.Fit(model, task.Response, task.Name, isCorrected);
        ResidualSquares = Arrays.SumOfSquares(Residuals);
        jackknifed = new(() => Design.Observations.Unscaled(Space.Hat.Jackknifed(Residuals)));
        jackknifedScores = new(JackknifedScores);
    }

    public RowDesign Design => task.Design;

    public ResponseFamily Family => task.Family;

    public int[] Predictors { get; }

    public ModelSpace Space => fit.Space;

    public double[] Coefficients => fit.Coefficients;

    /// <summary>How far the working response moves with each row's r; null for unweighted least squares.</summary>
    public double[]? LineWeights => field ??= fit.RootWeights?.Times(WorkingSlope());

    public double[] Residuals => fit.Residuals;

    public double ResidualSquares { get; }

    /// <summary>r*: each cluster's residuals in the fit that leaves it out, free of sampling weights.</summary>
    public double[] JackknifedResiduals => jackknifed.Value;

    /// <summary>Whether a row's score is its row of D times its residual, so that its influence is l r*.</summary>
    public bool HasOneResidual => fit.ScoresOnQ is null;

    /// <summary>The kept predictors that neither a task's covariates nor its strata explain, as in a target.</summary>
    public static int[] EstimableKept(TaskRows task)
    {
        var first = task.Design.Design.Norms.Length;
        int[] kept = [.. task.Design.Kept.Index().Where(one => one.Item is not null).Select(one => first + one.Index)];
        if (kept is [] || task.Response is not SurvivalResponse { Strata: not null })
            return kept;
        var fit = new PlainFit(task, predictors: []);
        return Array.FindAll(kept, predictor => fit.Identifies(fit.Combination([new(Task: 0, predictor, Weight: 1)])));
    }

    public double ErrorFloor(double freedom) => Family.ErrorFloor(task.Response, freedom);

    /// <summary>The factor on a term's robust standard error, given its Wald statistic.</summary>
    public double Stretch(TargetTerm term, double wald) => LikelihoodRatio.Stretch(wald, () =>
    {
        var g = Combination([term]);
        return fit.Quick?.UpholdsWald(g) == true ? wald * wald : Statistic([g], wald * wald);
    });

    /// <inheritdoc cref="ResponseFamily.JointStatistic"/>
    public double JointStatistic(int[] predictors, double wald) =>
        Statistic(Array.ConvertAll(predictors, predictor => Combination([new(0, predictor, 1)])), wald);

    /// <summary>
    /// l, a row for each row of coefficients on Q. It holds the sampling weights, so that |l|^2 is the model's
    /// variance.
    /// </summary>
    public Matrix RowWeights(Matrix onQ)
    {
        var l = Space.Q.CombineRows(onQ);
        for (var i = 0; i < l.Rows && Design.Observations.Roots is { } roots; i++)
            Arrays.MultiplyBy(l.Row(i), roots);
        return l;
    }

    /// <summary>The coefficient of a predictor, or of a kept one, in the user's units.</summary>
    public double EstimateOf(int predictor) =>
        Vectors.Dot(Combination([new(Task: 0, predictor, Weight: 1)]), Coefficients);

    /// <summary>l for some of those (predictors x rows). It is the same for all fits that share a space.</summary>
    public Matrix RowWeightsOf(int[] predictors) => RowWeights(OnQ(predictors));

    /// <summary>Of the coefficients of some predictors, kept ones included, in the user's units.</summary>
    public Influences InfluencesOn(int[] predictors)
    {
        var estimates = Array.ConvertAll(predictors, EstimateOf);
        var onQ = OnQ(predictors);
        var l = Design.Observations.Scaled(Space.Q.Combine(onQ.Transpose()));
        var byCluster = HasOneResidual
            ? Design.Observations.ClusterScores(l, JackknifedResiduals)
            : Products.MultiplyTransposed(
                Design.Observations.ClusterScores(jackknifedScores.Value, Arrays.Filled(l.Rows, 1.0)), onQ);
        return new(estimates, byCluster, l);
    }

    /// <summary>Each row's part in what the combination g loses when that row's cluster is left out.</summary>
    public double[] InfluenceOfRows(double[] g) => HasOneResidual
        ? Design.Observations.Scaled(Space.Q.Combine(Space.RowWeightsOnQ(g))).Times(JackknifedResiduals)
        : Products.Multiply(jackknifedScores.Value, Space.RowWeightsOnQ(g));

    /// <summary>Whether the likelihood says anything of the combination g.</summary>
    public bool Identifies(double[] g) => fit.Unidentified is not { } unknown
        || Vectors.Norm(Products.TransposeMultiply(unknown, g)) <= UnidentifiedFrom * Vectors.Norm(g);

    /// <summary>g, such that g'Coefficients is the sum of the terms in the user's units.</summary>
    public double[] Combination(IEnumerable<TargetTerm> terms)
    {
        var rank = Design.Basis.Columns;
        var norms = Design.Design.Norms;
        var g = new double[Coefficients.Length];
        foreach (var (_, predictor, weight) in terms)
        {
            if (predictor < norms.Length)
            {
                g[rank + Array.BinarySearch(Predictors, predictor)] += weight / norms[predictor];
                continue;
            }

            // A kept predictor is adjusted for the unadjusted predictors, so their parts on B are taken off.
            var f = Design.Kept[predictor - norms.Length]!.OnBasis;
            var shares = Products.TransposeMultiply(Design.Effects, f);
            Vectors.AddScaled(g.AsSpan(0, rank), weight, f);
            for (var e = 0; e < Predictors.Length; e++)
                g[rank + e] -= weight * shares[Predictors[e]] / norms[Predictors[e]];
        }

        return g;
    }

    private Matrix OnQ(int[] predictors) => Matrices.OfRows(
        Array.ConvertAll(
            predictors, predictor => Space.RowWeightsOnQ(Combination([new(Task: 0, predictor, Weight: 1)]))));

    // A weighted likelihood misjudges its own precision, so it only says by what share Wald's statistic is off.
    private double Statistic(double[][] combinations, double wald)
    {
        if (Family.IsLinear)
            return wald;
        var g = Matrices.OfRows(combinations);
        double OfFamily(double own) => Family.JointStatistic(model, task.Response, fit, g, own, task.Name);
        if (Design.Observations.Roots is null)
            return OfFamily(wald);

        var onQ = Matrices.OfRows(Array.ConvertAll(combinations, Space.RowWeightsOnQ)).Transpose();
        var z = Products.TransposeMultiply(ColumnSpace.Of(onQ).Solver, Products.Multiply(g, Coefficients));
        return Arrays.SumOfSquares(z) is > 0 and var naive ? wald * OfFamily(naive) / naive : wald;
    }

    // Rows whose sum over a cluster is inverse(I - Q_g'Q_g) u_g, for its scores u_g: one Newton step without it.
    private Matrix JackknifedScores()
    {
        var (q, scores, clusters) = (Space.Q.Dense, fit.ScoresOnQ!, Design.Clusters);
        var sums = Design.Observations.ClusterScores(scores, Arrays.Filled(q.Rows, 1.0));
        double[] fitted = [.. clusters.OfRow.Select((cluster, i) => Vectors.Dot(q.Row(i), sums.Row(cluster)))];
        var corrected = Matrices.ScaleRows(q, Space.Hat.Jackknifed(fitted));
        Vectors.AddScaled(corrected.Values, 1, scores.Values);
        return corrected;
    }

    // A ranked family's residuals under the null model follow those of this fit less closely as its signal grows.
    private double WorkingSlope()
    {
        if (HasOneResidual)
            return 1;
        var own = Residuals.Times(fit.RootWeights!);
        var squares = Arrays.SumOfSquares(Design.Observations.Unscaled(own));
        var slope = Vectors.Dot(task.NullResiduals ?? task.Response.Working, own) / squares;
        return slope > 0 ? Math.Min(slope, 1) : 1;
    }
}

/// <summary>D = [B, X_E], made when it is first needed.</summary>
internal sealed class ModelColumns(RowDesign design, int[] predictors) : IModelColumns
{
    public Observations Observations => design.Observations;

    public ModelBasis Basis => field ??= Observations.Unscaled(design.Model(predictors));

    public Matrix Columns => field ??= Basis.ToMatrix();

    public ModelSpace Space(double[]? rootWeights) =>
        rootWeights is null ? design.Space(predictors) : ModelSpace.Weighted(Columns, rootWeights, design.Observations);
}
