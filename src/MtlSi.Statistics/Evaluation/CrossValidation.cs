namespace MtlSi.Statistics.Evaluation;

/// <summary>A task's accuracy on held-out rows, and the forecasts of its first pass over them.</summary>
internal sealed record TaskValidation(Accuracy Accuracy, Forecast[] FirstPass)
{
    /// <summary>That of the predictor's parts and of the covariates alone, on the same rows.</summary>
    public (PredictorKind Kind, Accuracy Accuracy)[] Others { get; init; } = [];

    /// <summary>The fold of each forecast of the first pass, from 0.</summary>
    public int[] FoldNumbers { get; init; } = [];

    /// <summary>Of one forecast by each model, with no limits. Null where the task has none of the rows.</summary>
    public static TaskValidation? OfOne(Forecasts forecasts) => forecasts.Main.Observed is []
        ? null
        : new(Accuracy.OfOne(forecasts.Main), [forecasts.Main])
        {
            Others = [.. forecasts.All.Skip(1).Select(one => (one.Kind, Accuracy.OfOne(one.Forecast)))],
        };
}

/// <summary>What cross-validation found. A task that no fold could predict has null.</summary>
internal sealed record CrossValidated(TaskValidation?[] Tasks, int Folds, int Repeats, Notice[] Notices)
{
    /// <summary>Set where a column gives the folds.</summary>
    public string[]? FoldNames { get; init; }

    /// <summary>Whether each fold learned everything from its own training rows.</summary>
    public bool IsNested { get; init; }
}

/// <summary>Predicts each fold of the training rows from the others, and scores the predictions.</summary>
/// <param name="layout">The rows.</param>
/// <param name="predict">Gives each task's forecasts, from the training rows and the held-out ones.</param>
internal sealed class CrossValidation(Layout layout, Func<int[], int[], Forecasts[]> predict)
{
    private readonly Sample sample = layout.Sample;

    public CrossValidated Run(RowUnits units, FitSettings settings)
    {
        var folds = Folds.Of(units, layout.Split.Train, settings);
        int[][] heldOut = [.. folds.Passes.SelectMany(pass => pass)];
        var results = Work.MapWithProgress(heldOut.Length, i => TryFold(heldOut[i], settings.Evaluate));
        var repeats = results.Chunk(folds.Passes[0].Length).ToArray();
        var clusterOfRow = Arrays.Number(units.Whole);
        var tasks = Work.Map(sample.Tasks.Length, k => OfTask(k, repeats, clusterOfRow, settings.Inference.Level));
        Notice[] notices = [.. Failures(results), .. Unscored(tasks), .. OffsetsLeftIn(results, settings.Evaluate)];
        return new(tasks, repeats[0].Length, repeats.Length, notices) { FoldNames = folds.Names };
    }

    private static TaskValidation? OfTask(int task, Fold[][] repeats, int[] clusterOfRow, double level)
    {
        int[] Scored(Fold[] repeat) =>
            Array.FindAll(Arrays.Indices(repeat.Length), i => repeat[i].Tasks?[task].Main.Observed is [_, ..]);
        var passes = repeats.Select(repeat => Array.ConvertAll(repeat.At(Scored(repeat)), fold => fold.Tasks![task]))
            .Where(pass => pass is not []).ToList();
        if (passes is [])
            return null;

        Pass[] Of(int model) =>
            [.. passes.Select(pass => new Pass([.. pass.Select(fold => fold.All[model].Forecast)]))];
        var scores = passes[0][0].All.Select((one, i) => (one.Kind, Accuracy: Accuracy.Of(Of(i), clusterOfRow, level)))
            .ToArray();
        var first = Of(0)[0].Folds;
        return new(scores[0].Accuracy with { DecidingRow = DecidingRow.Of(first) }, first)
        {
            Others = scores[1..],
            FoldNumbers = repeats.Select(Scored).First(numbers => numbers is not []),
        };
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

    private IEnumerable<Notice> OffsetsLeftIn(Fold[] results, EvaluateSettings settings)
    {
        // A stray row of a rare level moves no score.
        const double SmallestShare = 0.1;
        if (settings.IsBasic && results.Sum(fold => fold.NewRows) > SmallestShare * results.Sum(fold => fold.Rows))
        {
            yield return Notice.Warning("fold-offsets",
                "Held-out rows have levels of a covariate that their folds did not train on, and those levels' " +
                $"unknown offsets distort the cross-validated scores of {Wording.Quoted(sample.Tasks, 4)}. Set " +
                "evaluate.nested: true, which takes them out.");
        }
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

    private Fold TryFold(int[] rows, EvaluateSettings settings)
    {
        if (rows is [])
            return new(Tasks: null, Failure: null);
        try
        {
            int[] train = [.. layout.Split.Train.Except(rows)];
            var tasks = predict(train, rows);

            // A fold that a column gives is one site or the like, whether or not that is a covariate.
            int[]? GroupsOf(Forecasts own, int task) => settings.FoldColumn is null
                ? Folds.NewLevels(sample, task, train, own.Main.Rows.Positions)
                : new int[own.Main.Observed.Length];
            int[]?[] groups = [.. tasks.Select(GroupsOf)];
            return new(settings.IsBasic ? tasks : [.. tasks.Zip(groups, (own, some) => own.Completed(some))], null)
            {
                Rows = tasks.Sum(own => own.Main.Observed.Length),
                NewRows = groups.Sum(own => own?.Count(group => group >= 0) ?? 0),
            };
        }
        catch (Exception error) when (error is InputException or ComputationException)
        {
            return new(Tasks: null, error.Message);
        }
    }

    private sealed record Fold(Forecasts[]? Tasks, string? Failure)
    {
        public int Rows { get; init; }

        /// <summary>Those with a level that the fold did not train on.</summary>
        public int NewRows { get; init; }
    }
}
