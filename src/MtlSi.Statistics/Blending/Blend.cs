namespace MtlSi.Statistics.Blending;

/// <summary>What a fold takes from the whole analysis, where it is not nested.</summary>
/// <param name="Sigma">The noise levels that scale the lasso's penalty.</param>
/// <param name="Tuning">The share, and what calibrates a link; null where neither is needed.</param>
internal sealed record SharedTuning(double[] Sigma, BlendTuning? Tuning);

/// <summary>
/// Predicts by share x sparse + (1 - share) x dense, since real signal is a few large effects and many small ones. The
/// sparse part is the multi-task lasso, and the dense part ridge on all columns.
/// </summary>
internal sealed class Blend
{
    private readonly PredictionColumns columns;
    private readonly PredictorKind kind;
    private readonly TrainingSet set;
    private readonly TrainingSet denseSet;
    private readonly FittedResponses responses;

    // On its own rows, for each task that has a link.
    private readonly Response?[] observed;
    private readonly SparsePart sparse;
    private readonly RidgeSpace[] spaces;
    private readonly RidgeFit[] ridges;
    private readonly FamilyModel?[] covariatesAlone;
    private readonly BlendTuning? tuning;

    /// <param name="columns">The data.</param>
    /// <param name="set">Their features, on the rows to fit on.</param>
    /// <param name="kind">The blend, or its ridge fit alone.</param>
    /// <param name="knownSigma">The spec's noise levels, if it gives them.</param>
    /// <param name="shared">Null to learn everything from these rows.</param>
    public Blend(
        PredictionColumns columns, TrainingSet set, PredictorKind kind, double[]? knownSigma, SharedTuning? shared)
    {
        this.columns = columns;
        this.kind = kind;
        this.set = set;
        denseSet = columns.Dense is { } dense ? new(dense, set.Rows) : set;
        observed = [.. set.Sample.Observed.Select(
            (response, k) => response.Family.IsLinear ? null : response.At(set.DesignOf(k).Rows))];

        // Robust errors keep the lasso's penalty in standard errors, where there are clusters or weights.
        responses = shared is null
            ? new(set, set.Sample.Observed, knownSigma, ErrorModel.Robust, usesJackknife: true, onlyPredicts: true)
            : new(set, set.Sample.Observed, shared.Sigma, ErrorModel.Independent);
        sparse = new(set, responses.Problem);
        spaces = Work.Map(denseSet.Designs.Length, design => new RidgeSpace(denseSet.Designs[design], columns.Factors));
        ridges = denseSet.ByDesign(tasks =>
            SpaceOf(tasks[0]).Fit(responses.Adjusted.At(tasks), denseSet == set ? responses.Products.At(tasks) : null));
        covariatesAlone = Work.Map(ridges.Length, FitCovariatesAlone);
        if (kind == PredictorKind.Blend || set.Sample.Observed.Any(response => !response.Family.IsLinear))
            tuning = shared?.Tuning ?? BlendTuning.Of(set, responses, sparse, DenseWithout);
    }

    public SharedTuning Shared => new(Array.ConvertAll(responses.Problem.Tasks, task => task.Sigma), tuning);

    public double Share => ShareOf(kind);

    /// <summary>Each task's model, in the form that is stored.</summary>
    public TaskPredictor[] Models()
    {
        var models = Work.Map(ridges.Length, k => ModelOf(k, kind));
        var slopes = Matrices.OfRows([.. models.Zip(ridges, (model, ridge) => ridge.Slopes.Times(model.OfDense))]);
        var weights = columns.Turned?.OnColumns(columns.Inputs.Features, slopes) ?? slopes;

        TaskPredictor Stored(int k)
        {
            var (model, dense) = (models[k].Sparse, slopes.Row(k).ToArray());
            if (denseSet == set)
            {
                var both = Arrays.Scatter(model.Support, model.Slopes, dense.Length).Plus(dense);
                return model with { Support = Arrays.Indices(both.Length), Slopes = both };
            }

            var design = denseSet.DesignOf(k);
            var onBasis = Products.Multiply(design.Effects, dense);
            if (columns.Turned is { Means: var means })
                onBasis[0] += Vectors.Dot(means, weights.Row(k)) * Math.Sqrt(design.Observations.TotalWeight);
            return model with { OnInputs = new(weights.Row(k).ToArray(), onBasis) };
        }

        return Array.ConvertAll(Arrays.Indices(models.Length), Stored);
    }

    /// <summary>Each task's forecasts of other rows: that of the blend first, and then those of its parts.</summary>
    public Forecasts[] Predict(int[] rows)
    {
        var (held, dense) = (responses.HoldOut(rows), PredictDense(rows));
        PredictorKind[] parts = kind == PredictorKind.Blend ? [PredictorKind.Ridge, PredictorKind.Sparse] : [];
        (PredictorKind, Forecast) Of(int k, PredictorKind own)
        {
            var (model, ofDense) = ModelOf(k, own);
            return (own, held[k].ForecastOf(model, dense[k].Times(ofDense)));
        }

        return Work.Map(held.Length, k => new Forecasts([.. parts.Prepend(kind).Select(own => Of(k, own))]));
    }

    private double ShareOf(PredictorKind own) =>
        own == PredictorKind.Blend ? tuning!.Share : own == PredictorKind.Sparse ? 1 : 0;

    private RidgeSpace SpaceOf(int task) => spaces[denseSet.DesignIndex(task)];

    // Each task's ridge predictions. Tasks on the same rows take one product.
    private double[][] PredictDense(int[] rows)
    {
        var (extended, predicted) = (denseSet.Extend(rows), new double[ridges.Length][]);
        foreach (var sharing in Arrays.Indices(ridges.Length).GroupBy(k => extended[k]))
        {
            var slopes = Matrices.OfRows([.. sharing.Select(k => ridges[k].Slopes)]);
            foreach (var (k, own) in sharing.Zip(Matrices.ToRows(Products.Multiply(slopes, sharing.Key.Predictors))))
                predicted[k] = own;
        }

        return predicted;
    }

    private FamilyModel? FitCovariatesAlone(int task)
    {
        var design = set.DesignOf(task);
        return observed[task] is not { } response ? null : responses.NullModels[task]
            ?? NullModel.Of(response, design.Basis, design.Observations, set.Sample.Tasks[task]);
    }

    private double[][] DenseWithout(int[] tasks, int[] rows) =>
        SpaceOf(tasks[0]).PredictedWithout(ridges.At(tasks), responses.Adjusted.At(tasks), rows);

    // The sparse part, and what multiplies the ridge fit beside it.
    private (TaskPredictor Sparse, double OfDense) ModelOf(int task, PredictorKind own)
    {
        var (share, design) = (ShareOf(own), set.DesignOf(task));
        var (slope, link) = (1.0, (LinkedFit?)null);
        if (covariatesAlone[task] is { } alone)
        {
            var scores = tuning!.Scores(task, share, design.Rows);
            (slope, link) = ScoreLink.Fit(design, observed[task]!, alone, scores, set.Sample.Tasks[task]);
        }

        var (support, slopes) = sparse.Models[task];
        return (new(support, slopes.Times(share * slope)) { OnLink = link }, (1 - share) * slope);
    }
}
