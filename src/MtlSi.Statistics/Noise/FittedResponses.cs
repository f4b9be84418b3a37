namespace MtlSi.Statistics.Noise;

/// <summary>The responses on a training set: adjusted for the covariates, and scaled to unit noise.</summary>
internal sealed class FittedResponses
{
    // A response that keeps less of its spread than this is explained by the covariates, or by all predictors.
    private const double ExplainedByCovariates = 1e-8;
    private const double ExplainedByPredictors = 1e-7;

    private readonly TrainingSet training;
    private readonly double[][] responses;
    private readonly bool sigmaIsKnown;
    private readonly int[] tasks;
    private readonly Lazy<NoiseEstimate[]> noise;

    /// <param name="training">The rows.</param>
    /// <param name="observed">Each task's, on every row of the sample.</param>
    /// <param name="knownSigma">Null to estimate it.</param>
    /// <param name="errors">The model of the errors.</param>
    /// <param name="usesJackknife">Whether robust errors come from fits to the rows, and not from a sandwich.</param>
    /// <param name="batch">Which holds the responses, if any does.</param>
    /// <param name="onlyPredicts">Whether no interval is formed, so that the errors' correlation is not needed.</param>
    public FittedResponses(
        TrainingSet training,
        Response[] observed,
        double[]? knownSigma,
        ErrorModel errors,
        bool usesJackknife = false,
        ResponseBatch? batch = null,
        bool onlyPredicts = false)
    {
        this.training = training;
        Observed = observed;
        sigmaIsKnown = knownSigma is not null;
        Errors = errors;
        UsesJackknife = usesJackknife;
        tasks = Arrays.Indices(observed.Length);
        NullModels = Work.Map(tasks.Length, k => training.NullModelOf(k, observed[k]));
        responses = Array.ConvertAll(tasks, k => training.Working(k, observed[k], NullModels[k]));
        var fits = Work.Map(tasks.Length, k => training.DesignOf(k).Adjust(responses[k]));
        Adjusted = [.. fits.Select(fit => fit.Adjusted)];
        CovariateEffects = [.. fits.Select(fit => fit.Effects)];

        // With known noise and no subject in two tasks, a simulation never needs the residuals.
        noise = new(EstimateNoise);
        Sigma = knownSigma ?? [.. Noise.Select(estimate => estimate.Sigma)];
        Correlation = !onlyPredicts && errors != ErrorModel.Independent && training.TasksShareSubjects
            ? ErrorCorrelation.Estimate([.. tasks.Select(training.DesignOf)], Noise)
            : ErrorCorrelation.None(tasks.Length);

        var clusterScores = NeedsSandwich ? ClusterScores() : null;
        var designs = usesJackknife || (clusterScores is null && CorrelatesTwoDesigns())
            ? Array.ConvertAll(training.Designs, design => design.Design)
            : training.DesignsWithoutRows;
        Products = batch is null || NullModels.Any(model => model is not null)
            ? training.ProductsWith(Adjusted)
            : Array.ConvertAll(tasks, k => batch.ProductsWith(training.DesignOf(k), k, responses[k]));
        var standardized = Work.Map(tasks.Length, k => Standardize(k, Products[k]));
        Problem = new(designs, standardized, Correlation.Matrix, clusterScores, sigmaIsKnown);
    }

    public Response[] Observed { get; }

    public ErrorModel Errors { get; }

    public bool UsesJackknife { get; }

    /// <summary>Each task's <see cref="TrainingSet.NullModelOf"/>.</summary>
    public FamilyModel?[] NullModels { get; }

    /// <summary>Each task's residuals on the covariates, on its training rows.</summary>
    public double[][] Adjusted { get; }

    /// <summary>Each response's coefficients on the covariate basis.</summary>
    public double[][] CovariateEffects { get; }

    /// <summary>X'y for each of <see cref="Adjusted"/>.</summary>
    public double[][] Products { get; }

    public NoiseEstimate[] Noise => noise.Value;

    /// <summary>Each task's noise level, given or estimated.</summary>
    public double[] Sigma { get; }

    public ErrorCorrelation Correlation { get; }

    public Problem Problem { get; }

    // The robust covariance of the scores, from the residuals of the full model.
    private bool NeedsSandwich => Errors == ErrorModel.Robust && !UsesJackknife;

    public RowData Rows() =>
        new([.. tasks.Select(RowsOf)], Errors, Array.ConvertAll(training.Sample.Kept, term => term.Name))
        {
            Terms = training.Sample.Terms,
        };

    /// <summary>Each task's share of <paramref name="rows"/>, adjusted as its training rows were.</summary>
    public HeldOutRows[] HoldOut(int[] rows) => [.. training.Extend(rows).Select(HoldOut)];

    private HeldOutRows HoldOut(ExtendedRows extended, int task)
    {
        var explained = extended.Basis.Combine(CovariateEffects[task]);
        var working = NullModels[task] is var (coefficients, intercepts, _)
            ? Observed[task].Family.Residuals(
                Observed[task].At(extended.Rows), extended.Basis.Combine(coefficients), intercepts)
            : responses[task].At(extended.Rows);
        var response = working.Minus(explained);
        var data = Problem.Tasks[task];
        var weight = training.DesignOf(task).Observations.TotalWeight;
        var meanSquare = data.SumOfSquares * data.Sigma * data.Sigma / weight;
        var rows = new HeldOutRows(training.Sample.At(extended.Rows), extended.Predictors, response, meanSquare)
        {
            Deviations = Observed[task].Family.IsRanked ? null : Deviations(task, extended.Rows),
        };
        return Observed[task].Family.IsLinear
            ? rows
            : rows with { Unadjusted = new(extended.Basis, Observed[task].At(extended.Rows)) };
    }

    private double[] Deviations(int task, int[] rows)
    {
        var (values, trained) = (Observed[task].Values, training.DesignOf(task).Observations);
        var mean = trained.Mean(values.At(trained.Positions));
        return Array.ConvertAll(rows, row => values[row] - mean);
    }

    private TaskRows RowsOf(int task)
    {
        var design = training.DesignOf(task);
        var isEstimated = !sigmaIsKnown && Observed[task].Family.IsLinear;
        return new(training.Sample.Tasks[task], design.WithRows, Observed[task].At(design.Rows))
        {
            NoiseFreedom = isEstimated ? Noise[task].Freedom : double.PositiveInfinity,
            WeightFactor = WeightFactor(task),
            NullResiduals = NullModels[task]?.Residuals,
        };
    }

    // How much more the scores vary than if a cluster's rows were independent. It keeps the penalty in standard errors.
    private double ClusterFactor(int task)
    {
        var design = training.DesignOf(task);
        if (!UsesJackknife || Errors != ErrorModel.Robust || design.Clusters.NonSingletons.Length == 0)
            return 1;

        var byCluster = design.Observations.ClusterScores(design.Design.Columns!, Adjusted[task]);
        var byRow = ScoreVariances(task);
        return byRow > 0 ? Math.Max(1, Math.Sqrt(Arrays.SumOfSquares(byCluster.Values) / byRow)) : 1;
    }

    // The same against rows that all count alike.
    private double WeightFactor(int task)
    {
        var design = training.DesignOf(task);
        if (!UsesJackknife || design.Observations.Roots is null)
            return 1;
        var even = design.Design.Usable.Length * Arrays.SumOfSquares(Adjusted[task]) / design.Rows.Length;
        return even > 0 ? Math.Max(1, Math.Sqrt(ScoreVariances(task) / even)) : 1;
    }

    // Summed over the predictors, for independent rows.
    private double ScoreVariances(int task)
    {
        var (x, y) = (training.DesignOf(task).Design.Columns!, Adjusted[task]);
        return Arrays.Indices(x.Rows).Sum(i => y[i] * y[i] * Arrays.SumOfSquares(x.Row(i)));
    }

    private TaskData Standardize(int task, double[] products)
    {
        var sigma = Sigma[task] * ClusterFactor(task) * WeightFactor(task);
        var sumOfSquares = Arrays.SumOfSquares(Adjusted[task]) / (sigma * sigma);
        var name = training.Sample.Tasks[task];
        return new(name, training.DesignIndex(task), products.Times(1 / sigma), sigma, sumOfSquares);
    }

    // Only then does the covariance of the scores need the rows themselves.
    private bool CorrelatesTwoDesigns()
    {
        if (Errors == ErrorModel.Independent)
            return false;
        bool Correlate(int k, int l) => training.DesignOf(k) != training.DesignOf(l) && Correlation.Matrix[k, l] != 0;
        return tasks.Any(k => tasks.Any(l => Correlate(k, l)));
    }

    // m_k (clusters x p): for each cluster, X_g' (I - H_gg)^(-1/2) e_g / sigma.
    private Matrix[] ClusterScores()
    {
        var estimates = Noise;
        var labels = training.Designs.SelectMany(design => design.Clusters.Labels).Distinct();
        var numberOf = labels.Index().ToDictionary(label => label.Item, label => label.Index);
        return Work.Map(tasks.Length, k =>
        {
            var design = training.DesignOf(k);
            var errors = Array.ConvertAll(estimates[k].CorrectedResiduals(), residual => residual / Sigma[k]);
            var clusterOfRow = Array.ConvertAll(design.Clusters.Labels, label => numberOf[label]);
            return Matrices.SumByGroup(design.Design.Columns!, errors, clusterOfRow, numberOf.Count);
        });
    }

    private NoiseEstimate[] EstimateNoise()
    {
        var residuals = training.ByDesign<double[]?>(own => training.DesignOf(own[0]).FullModel is { } full
            ? Matrices.ToRows(full.Residuals(Matrices.OfRows(Adjusted.At(own))))
            : new double[own.Length][]);
        return Work.Map(tasks.Length, k => EstimateNoise(k, residuals[k]));
    }

    private NoiseEstimate EstimateNoise(int task, double[]? ofFullModel)
    {
        var name = training.Sample.Tasks[task];
        var design = training.DesignOf(task);
        RequireVariation(task, name);
        if (Errors == ErrorModel.Robust)
            RequireRoomForRobustErrors(design, name);

        var estimate = NoiseEstimate.Of(design, Adjusted[task], name, ofFullModel);
        var needsResiduals = !sigmaIsKnown || Errors == ErrorModel.Robust;
        var noiseNorm = estimate.Sigma * Math.Sqrt(design.Rows.Length);
        if (needsResiduals && !(noiseNorm > ExplainedByPredictors * Vectors.Norm(Adjusted[task])))
        {
            throw new InputException(
                $"the predictors fit the response of task '{name}' perfectly, so its noise cannot be estimated; " +
                "remove the predictors that it was computed from, or give noise.sd");
        }

        return estimate;
    }

    private void RequireVariation(int task, string name)
    {
        var own = responses[task].At(training.DesignOf(task).Rows);
        var spread = Math.Sqrt(training.DesignOf(task).Observations.SumOfSquaresAbout(own[0], own));
        if (double.IsFinite(spread) && spread * spread <= Rounding.Squares(own[0], own.Length))
        {
            throw new InputException(
                $"the response of task '{name}' is constant ({own[0]:G6}) on its {own.Length:N0} training rows; " +
                "leave the task out");
        }

        if (!double.IsFinite(spread))
            throw new InputException($"the response of task '{name}' has values too large to square; rescale it");
        if (Vectors.Norm(Adjusted[task]) <= ExplainedByCovariates * spread)
        {
            throw new InputException(
                $"the covariates explain the response of task '{name}' entirely; " +
                "remove the covariate that holds it, or the task");
        }
    }

    private void RequireRoomForRobustErrors(AdjustedDesign design, string task)
    {
        if (NeedsSandwich && design.FullModel is null)
        {
            throw new InputException(
                $"noise.errors: robust needs the residuals of all predictors, and task '{task}' has " +
                $"{design.Design.Usable.Length:N0} for {Wording.Count(design.Rows.Length, "training row")}; " +
                "lower preprocess.pca to leave a quarter of the rows free, or use the method direct");
        }

        if (design.Clusters.Count < 2)
        {
            throw new InputException(
                $"the training rows of task '{task}' are all in one cluster; " +
                "give noise.cluster a column with many values");
        }
    }
}
