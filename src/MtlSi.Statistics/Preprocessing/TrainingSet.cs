using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>The whole data on one stack of rows.</summary>
/// <param name="Features">The predictors, or their principal component scores (rows x p).</param>
/// <param name="Covariates">What is adjusted for, beside the intercept.</param>
/// <param name="Tasks">The tasks' names.</param>
/// <param name="Responses">Each task's response on every row; NaN marks a row that is not the task's.</param>
/// <param name="Subjects">The subject of each row, numbered from 0. A subject has at most one row in a task.</param>
/// <param name="Clusters">The cluster of each row, for robust errors; null makes each subject one.</param>
internal sealed record Sample(
    IMatrixSource Features, CovariateColumn[] Covariates, string[] Tasks, double[][] Responses, int[] Subjects, int[]? Clusters = null);

/// <summary>The tasks' designs on some rows of a sample. They depend on which responses are missing, not on their values.</summary>
internal sealed class TrainingSet
{
    private readonly int[] designOfTask;

    public TrainingSet(Sample sample, int[] rows)
    {
        Sample = sample;
        List<AdjustedDesign> designs = [];
        designOfTask = new int[sample.Tasks.Length];
        for (var k = 0; k < designOfTask.Length; k++)
        {
            var own = RowsOf(k, rows);
            designOfTask[k] = designs.FindIndex(design => design.Rows.AsSpan().SequenceEqual(own));
            if (designOfTask[k] >= 0)
                continue;
            var design = own.Length > 0 ? new AdjustedDesign(sample, own) : null;
            if (design is not { Design.Freedom: >= 2 })
            {
                throw new InputException(
                    $"task '{sample.Tasks[k]}' has {Wording.Count(own.Length, "training row")}, too few for " +
                    $"{(design?.Covariates.Rank > 1 ? "its covariates and " : "")}any predictor; leave the task out, or train " +
                    "on more rows");
            }

            designOfTask[k] = designs.Count;
            designs.Add(design);
        }

        Designs = [.. designs];
    }

    public Sample Sample { get; }

    public AdjustedDesign[] Designs { get; }

    public AdjustedDesign DesignOf(int task) => Designs[designOfTask[task]];

    public int[] RowsOf(int task, int[] rows) => [.. rows.Where(row => !double.IsNaN(Sample.Responses[task][row]))];

    /// <summary>
    /// Estimates the noise of the responses (the sample's, or others that are missing in the same places) and standardizes them.
    /// </summary>
    public FittedResponses Fit(double[][] responses, double[]? knownSigma, ErrorModel errors)
    {
        var tasks = Arrays.Indices(responses.Length);
        var adjusted = Work.Map(tasks.Length, k => DesignOf(k).Adjust(responses[k]));
        var noise = Work.Map(tasks.Length, k => EstimateNoise(k, responses[k], adjusted[k].Adjusted, knownSigma is not null, errors));
        double[] sigma = knownSigma ?? [.. noise.Select(estimate => estimate.Sigma)];
        var data = Work.Map(tasks.Length, k => new TaskData(
            Sample.Tasks[k], designOfTask[k],
            Products.TransposeMultiply(DesignOf(k).Design.Columns!, adjusted[k].Adjusted).Times(1 / sigma[k]),
            sigma[k], Arrays.SumOfSquares(adjusted[k].Adjusted) / (sigma[k] * sigma[k])));
        var (correlation, repaired) = errors == ErrorModel.Independent
            ? ErrorCorrelation.None(tasks.Length)
            : ErrorCorrelation.Estimate([.. tasks.Select(DesignOf)], noise);
        var clusterScores = errors == ErrorModel.Robust ? ClusterScores(noise, sigma) : null;

        // The rows themselves are needed later only for the covariance between two designs.
        var needsRows = clusterScores is null
            && tasks.Any(k => tasks.Any(l => designOfTask[k] != designOfTask[l] && correlation[k, l] != 0));
        Design[] designs = [.. Designs.Select(design => needsRows ? design.Design : design.Design.WithoutRows())];
        return new(new(designs, data, correlation, clusterScores, knownSigma is not null), noise,
            [.. adjusted.Select(a => a.Effects)], repaired);
    }

    /// <summary>Each task's share of <paramref name="rows"/>, adjusted as its training rows were.</summary>
    public HeldOutRows[] HoldOut(int[] rows, double[][] responses, FittedResponses fitted)
    {
        List<(AdjustedDesign Design, int[] Rows, Matrix Basis, Matrix Predictors)> extended = [];
        return [.. fitted.Problem.Tasks.Select((task, k) =>
        {
            var (design, own) = (DesignOf(k), RowsOf(k, rows));
            var known = extended.FindIndex(entry => entry.Design == design && entry.Rows.AsSpan().SequenceEqual(own));
            if (known < 0)
            {
                var (basis, predictors) = design.Extend(own);
                extended.Add((design, own, basis, predictors));
                known = extended.Count - 1;
            }

            var response = responses[k].At(own).Minus(Products.Multiply(extended[known].Basis, fitted.CovariateEffects[k]));
            return new HeldOutRows(extended[known].Predictors, response, task.SumOfSquares * task.Sigma * task.Sigma / design.Rows.Length);
        })];
    }

    public int ClusterCount(int task) => (Sample.Clusters ?? Sample.Subjects).At(DesignOf(task).Rows).Distinct().Count();

    private NoiseEstimate EstimateNoise(int task, double[] response, double[] adjusted, bool sigmaIsKnown, ErrorModel errors)
    {
        var (design, name) = (DesignOf(task), Sample.Tasks[task]);
        var own = response.At(design.Rows);
        var spread = Math.Sqrt(own.Sum(value => (value - own[0]) * (value - own[0])));
        if (spread == 0)
            throw new InputException(
                $"the response of task '{name}' is constant ({own[0]:G6}) on its {own.Length:N0} training rows; leave the task out");
        if (!double.IsFinite(spread))
            throw new InputException($"the response of task '{name}' has values too large to square; rescale it");
        if (Vectors.Norm(adjusted) <= 1e-8 * spread)
            throw new InputException(
                $"the covariates explain the response of task '{name}' entirely; remove the covariate that holds it, or the task");
        if (errors == ErrorModel.Robust && design.FullModel is null)
        {
            throw new InputException(
                $"noise.errors: robust needs the residuals of all predictors, and task '{name}' has {design.Design.Usable.Length:N0} for " +
                $"{Wording.Count(own.Length, "training row")}; lower preprocess.pca to leave a quarter of the rows free, or use " +
                "errors: correlated");
        }

        if (errors == ErrorModel.Robust && ClusterCount(task) < 2)
            throw new InputException(
                $"the training rows of task '{name}' are all in one cluster; give noise.cluster a column with many values");
        var noise = NoiseEstimate.Of(design, adjusted, name);
        return (sigmaIsKnown && errors != ErrorModel.Robust) || noise.Sigma * Math.Sqrt(own.Length) > 1e-7 * Vectors.Norm(adjusted) ? noise
            : throw new InputException(
                $"the predictors fit the response of task '{name}' perfectly, so its noise cannot be estimated; " +
                "remove the predictors that it was computed from, or give noise.sd");
    }

    private Matrix[] ClusterScores(NoiseEstimate[] noise, double[] sigma)
    {
        var labels = Sample.Clusters ?? Sample.Subjects;
        var numbers = Designs.SelectMany(design => labels.At(design.Rows)).Distinct().Index()
            .ToDictionary(pair => pair.Item, pair => pair.Index);
        return Work.Map(noise.Length, k => Matrices.SumByGroup(
            DesignOf(k).Design.Columns!, [.. noise[k].CorrectedResiduals().Select(e => e / sigma[k])],
            [.. DesignOf(k).Rows.Select(row => numbers[labels[row]])], numbers.Count));
    }
}

/// <summary>The standardized problem, with each task's noise estimate and its response's coefficients on the covariate basis.</summary>
internal sealed record FittedResponses(Problem Problem, NoiseEstimate[] Noise, double[][] CovariateEffects, bool CorrelationRepaired);
