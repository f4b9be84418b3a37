namespace MtlSi.Statistics.Evaluation;

/// <summary>Predicts a fold as a method's own fit does, at the penalty that the analysis took.</summary>
/// <param name="layout">The rows.</param>
/// <param name="data">As the analysis prepared them.</param>
/// <param name="method">What fits each fold.</param>
/// <param name="step">The analysis's selection, of all tasks.</param>
/// <param name="penalty">The penalty that it took.</param>
internal sealed class SelectedFolds(Layout layout, Prepared data, Method method, SelectStep step, double penalty)
{
    private readonly double[] sigma = Array.ConvertAll(data.Problem.Tasks, task => task.Sigma);

    public PredictionRule Rule { get; init; }

    /// <summary>Null fits each fold on all predictors.</summary>
    public FoldWorkingSet? WorkingSet { get; init; } =
        method.Selects ? FoldWorkingSet.TryCreate(layout.Sample, layout.Split.Train, step.On(data), penalty) : null;

    /// <summary>With the features and the noise levels of all rows.</summary>
    public Forecasts[] Predict(int[] train, int[] rows) =>
        Predict(FoldFit.Of(layout.Sample, train, sigma, WorkingSet).Responses, data, step, penalty, rows);

    /// <summary>With the fold's own.</summary>
    public Forecasts[] PredictNested(Sample features, int[] train, int[] rows, FitSettings settings)
    {
        var preparation = settings.MainMethod().Preparation(settings.Noise);
        var errors = preparation.UsesJackknife ? preparation.Errors : ErrorModel.Independent;
        var known = settings.Noise.KnownSigma(features.Tasks);
        var fit = new FittedResponses(
            new TrainingSet(features, train), features.Observed, known, errors, preparation.UsesJackknife,
            onlyPredicts: true);
        var draws = step.Draws is null || features.Names.Length == data.Names.Length
            ? step.Draws
            : SelectStep.DrawsFor(data with { Names = features.Names }, settings.Seed);
        var sizes = data.Sizes with { N = fit.Problem.Designs.Min(design => design.Rows), P = fit.Problem.UsableCount };
        var own = data with { Sizes = sizes };

        // A penalty that validation rows chose was not learned from these rows.
        var ofFold = step.Penalties(own) is [var only] ? only : penalty;
        return Predict(fit, own, step with { Draws = draws }, ofFold, rows);
    }

    private Forecasts[] Predict(FittedResponses fit, Prepared like, SelectStep own, double lambda, int[] rows)
    {
        var hasLink = fit.Observed.Any(response => !response.Family.IsLinear);
        var ofFold = like with { Problem = fit.Problem, Rows = hasLink ? fit.Rows() : null, OnlyPredicts = true };
        var fitted = method.Fit(own, ofFold, own.Select(ofFold, lambda));
        if (fitted.Inadmissible is { } reason)
            throw new InputException($"at penalty {lambda:G4} {reason}");
        var models = PredictStep.Run(fitted, Rule);
        static Forecasts OfTask(HeldOutRows held, TaskPredictor model) =>
            new([(PredictorKind.Selected, held.ForecastOf(model))]);
        return [.. fit.HoldOut(rows).Zip(models, OfTask)];
    }
}
