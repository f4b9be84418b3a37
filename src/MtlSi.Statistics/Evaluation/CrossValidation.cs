namespace MtlSi.Statistics.Evaluation;

/// <summary>A task's cross-validated accuracy, and the forecasts of its first pass.</summary>
internal sealed record TaskValidation(Accuracy Accuracy, Forecast[] FirstPass);

/// <summary>What cross-validation found. A task that no fold could predict has null.</summary>
internal sealed record CrossValidated(TaskValidation?[] Tasks, int Folds, int Repeats, Notice[] Notices);

/// <summary>
/// Predicts each fold of the training rows from the others. The covariate fit, the selection and the coefficients are
/// made anew in each fold. The features (so any PCA), the noise levels and the penalty are those of all rows.
/// </summary>
/// <param name="layout">The rows.</param>
/// <param name="data">As the analysis prepared them.</param>
/// <param name="method">What fits each fold.</param>
/// <param name="step">The analysis's selection, of all tasks.</param>
/// <param name="penalty">The penalty that it took.</param>
internal sealed class CrossValidation(Layout layout, Prepared data, Method method, SelectStep step, double penalty)
{
    private readonly Sample sample = layout.Sample;
    private readonly double[] sigma = Array.ConvertAll(data.Problem.Tasks, task => task.Sigma);

    /// <summary>Null fits each fold on all predictors.</summary>
    public FoldWorkingSet? WorkingSet { get; init; } =
        method.Selects ? FoldWorkingSet.TryCreate(layout, step.On(data), penalty) : null;

    public CrossValidated Run(RowUnits units, FitSettings settings)
    {
        var train = layout.Split.Train;
        var whole = units.Whole.At(train);
        var folds = Math.Min(settings.Evaluate.Folds, whole.Distinct().Count());
        var repeats = settings.Evaluate.Repeats;

        IEnumerable<int[]> FoldsOf(int repeat)
        {
            var shares = Arrays.Filled(folds, 1.0 / folds);
            var foldOf = SubjectSplit.Assign(whole, shares, settings.Seed, $"folds {repeat}");
            return Arrays.Indices(folds).Select(fold => train.Where((_, i) => foldOf[i] == fold).ToArray());
        }

        int[][] heldOut = [.. Enumerable.Range(1, repeats).SelectMany(FoldsOf)];
        var rule = settings.Selection.Tune.Predict;
        var results = Work.MapWithProgress(heldOut.Length, i => TryFold(heldOut[i], rule));
        var clusterOfRow = Arrays.Number(units.Whole);

        TaskValidation? OfTask(int task)
        {
            var all = results.Chunk(folds).Select(repeat => PassOf(repeat, task));
            Pass[] passes = [.. all.Where(pass => pass.Rows is not [])];
            if (passes is [])
                return null;
            return new(Accuracy.Of(passes, clusterOfRow, settings.Inference.Level), passes[0].Folds);
        }

        TaskValidation?[] tasks = [.. Arrays.Indices(sigma.Length).Select(OfTask)];
        return new(tasks, folds, repeats, [.. Failures(results), .. Unscored(tasks)]);
    }

    private IEnumerable<Notice> Unscored(TaskValidation?[] tasks)
    {
        if (new TaskNames(sample.Tasks).Where(k => tasks[k]?.Accuracy.Mse.Value is double.NaN) is { } names)
        {
            yield return Notice.Warning("score-undefined",
                $"There is no cross-validated error for {names}: in some fold, the responses left to train on were " +
                "all alike, or a prediction was infinite. A few rows hold all that there is to predict.");
        }
    }

    private static IEnumerable<Notice> Failures(Fold[] results)
    {
        if (Array.FindAll(results, fold => fold.Failure is not null) is [var first, ..] failed)
        {
            yield return Notice.Warning("folds-lost",
                $"The cross-validated scores leave out {failed.Length} of {results.Length} folds, where the model " +
                $"could not be fitted: {first.Failure}.");
        }
    }

    private Pass PassOf(Fold[] repeat, int task)
    {
        var scored = Array.FindAll(repeat, fold => fold.Forecasts?[task].Observed is [_, ..]);
        return new(
            Array.ConvertAll(scored, fold => fold.Forecasts![task]),
            [.. scored.SelectMany(fold => sample.RowsOf(task, fold.Rows))]);
    }

    private Fold TryFold(int[] rows, PredictionRule rule)
    {
        try
        {
            return rows is [] ? new(rows, null, null) : Predict(rows, rule);
        }
        catch (Exception error) when (error is InputException or ComputationException)
        {
            return new(rows, null, error.Message);
        }
    }

    private Fold Predict(int[] rows, PredictionRule rule)
    {
        int[] others = [.. layout.Split.Train.Except(rows)];
        FoldFit FitOn(Sample columns)
        {
            // No interval is formed, so nothing need be known of the errors.
            var set = new TrainingSet(columns, others);
            return new(set, new FittedResponses(set, sample.Observed, sigma, ErrorModel.Independent));
        }

        var fit = (WorkingSet?.TryFit(FitOn) ?? FitOn(sample)).Responses;
        var hasLink = sample.Observed.Any(response => !response.Family.IsLinear);
        var ofFold = data with { Problem = fit.Problem, Rows = hasLink ? fit.Rows() : null, OnlyPredicts = true };

        var fitted = method.Fit(step, ofFold, step.Select(ofFold, penalty));
        if (fitted.Inadmissible is { } reason)
            return new(rows, null, $"at penalty {penalty:G4} {reason}");
        var models = PredictStep.Run(fitted, rule);
        return new(rows, [.. fit.HoldOut(rows).Zip(models, (held, model) => held.ForecastOf(model))], null);
    }

    private sealed record Fold(int[] Rows, Forecast[]? Forecasts, string? Failure);
}
