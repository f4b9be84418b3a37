using MtlSi.Engine;
using MtlSi.Numerics;
using MtlSi.Pipeline.Loading;
using MtlSi.Reporting.Results;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The standardized data of a branch.</summary>
/// <param name="Problem">What selects.</param>
/// <param name="FreshRows">What infers, under data splitting.</param>
/// <param name="Names">The predictors.</param>
/// <param name="SmallestTask">n: the fewest training rows of any task, before any data splitting.</param>
/// <param name="Validation">By task.</param>
/// <param name="Test">By task.</param>
/// <param name="Tasks">What the report and the fitted model need of each task.</param>
/// <param name="Columns">The columns before any PCA.</param>
/// <param name="ExplainedVariance">Each component's share; empty without a PCA.</param>
/// <param name="Notices">What the user must be told.</param>
internal sealed record Prepared(
    Problem Problem, Problem? FreshRows, string[] Names, int SmallestTask, HeldOutRows[] Validation, HeldOutRows[] Test,
    PreparedTask[] Tasks, InputColumns Columns, double[] ExplainedVariance, Notice[] Notices)
{
    public string[] TaskNames() => [.. Problem.Tasks.Select(task => task.Name)];
}

/// <summary>A task's summary, and its covariate fit: the coefficients of the predictors (rank x p) and of the response.</summary>
internal sealed record PreparedTask(TaskResults Summary, CovariateModel Covariates, Matrix PredictorEffects, double[] ResponseEffects);

/// <summary>Adjusts for covariates, scales to unit columns and unit noise, and estimates how the errors are related.</summary>
internal static class PreprocessStage
{
    public static Stage<Prepared> Define(NoiseSpec noise, Input<(Dataset, RowSplit, Components?)> data) =>
        Stage.Create("preprocess", 1, new Settings(noise, null, 0), data, Run);

    /// <summary>The same on two parts of the training subjects apart, so that the parts stay independent.</summary>
    public static Stage<Prepared> DefineSplit(Specification spec, MethodSpec method, Input<(Dataset, RowSplit, Components?)> data) =>
        Stage.Create($"preprocess[{method.Label()}]", 1, new Settings(spec.Noise, method, spec.Seed), data, Run);

    /// <summary>The training rows that select and those that infer, with groups kept whole.</summary>
    public static (int[] Selecting, int[] Inferring) Divide(Dataset data, int[] train, double share, long seed)
    {
        var parts = SubjectSplit.Assign((data.SplitGroups ?? data.Clusters ?? data.Subjects).At(train), [share, 1 - share], seed,
            "data splitting");
        return ([.. train.Where((_, i) => parts[i] == 0)], [.. train.Where((_, i) => parts[i] == 1)]);
    }

    private static Prepared Run(Settings settings, (Dataset Data, RowSplit Split, Components? Components) input, StageContext context)
    {
        var (data, split, components) = input;
        var features = Features.Of(data, split, components, context.SpecFolder);
        var (sample, errors) = (features.Sample, settings.Noise.Errors.Model());
        if (sample.Features.Columns == 0)
            throw context.Mistake("predictors", "no predictor varies on the training rows; name columns that do");
        var sigma = SpecChoices.KnownSigma(settings.Noise.Sd, sample.Tasks, context);
        List<Notice> notices = [];
        (TrainingSet Set, FittedResponses Fit) Fit(int[] rows, string? part)
        {
            var (key, prefix) = part is null ? ("tasks", "") : ("compare", $"on the rows with which {settings.Method!.Label()} {part}, ");
            var training = context.At(key, () => new TrainingSet(sample, rows), prefix);
            var fitted = context.At(key, () => training.Fit(sample.Responses, sigma, errors), prefix);
            var told = new TrainingNotices(training, fitted, features.Names);
            notices.AddRange(told.Columns().Concat(told.Noise(errors)).Concat(told.UnseenLevels([.. split.Validation, .. split.Test]))
                .Select(notice => part is null ? notice
                    : notice with { Message = $"Where {settings.Method!.Label()} {part}: {notice.Message}" }));
            return (training, fitted);
        }

        var (selectingRows, inferringRows) = settings.Method?.Share is { } share ? Divide(data, split.Train, share, settings.Seed)
            : (split.Train, null);
        var selecting = Fit(selectingRows, inferringRows is null ? null : "selects");
        var (set, fit) = inferringRows is null ? selecting : Fit(inferringRows, "infers");
        if (inferringRows is null)
            notices.AddRange(
                [.. features.Columns.Notices, .. ConstantUnderScaling(components, features.Columns), .. UnscoredTasks(set, split)]);
        var tasks = Arrays.Indices(sample.Tasks.Length);
        return new(
            selecting.Fit.Problem, inferringRows is null ? null : fit.Problem, features.Names,
            tasks.Min(k => set.RowsOf(k, split.Train).Length),
            set.HoldOut(split.Validation, sample.Responses, fit), set.HoldOut(split.Test, sample.Responses, fit),
            [.. tasks.Select(k => Describe(k, set, fit, split))], features.Columns,
            components?.Pca.Variances.Times(1 / components.Pca.TotalVariance) ?? [], [.. notices]);
    }

    private static PreparedTask Describe(int task, TrainingSet set, FittedResponses fit, RowSplit split)
    {
        var (noise, design) = (fit.Noise[task], set.DesignOf(task));
        var summary = new TaskResults
        {
            Name = set.Sample.Tasks[task],
            Response = set.Sample.Tasks[task],
            TrainRows = design.Rows.Length,
            ValidationRows = set.RowsOf(task, split.Validation).Length,
            TestRows = set.RowsOf(task, split.Test).Length,
            NoiseSd = fit.Problem.Tasks[task].Sigma,
            NoiseDof = noise.Freedom,
            NoiseSource = fit.Problem.NoiseIsKnown ? NoiseSource.Given : noise.UsedScaledLasso ? NoiseSource.ScaledLasso
                : NoiseSource.LeastSquares,
            Residuals = ResidualQuantiles.Of(noise.Residuals),
        };
        return new(summary, design.Covariates, design.Effects, fit.CovariateEffects[task]);
    }

    private static IEnumerable<Notice> ConstantUnderScaling(Components? components, InputColumns columns)
    {
        if (components?.Pca.ConstantColumns is { Length: > 0 } constant)
        {
            yield return Notice.Warning("column-unusable",
                $"Left out of the PCA, as constant or explained by the covariates: {Wording.Quoted(columns.Names.At(constant), 20)}.");
        }
    }

    private static IEnumerable<Notice> UnscoredTasks(TrainingSet set, RowSplit split)
    {
        foreach (var (part, rows) in new[] { ("validation", split.Validation), ("test", split.Test) }.Where(part => part.Item2.Length > 0))
        {
            if (set.Sample.Tasks.Where((_, k) => set.RowsOf(k, rows).Length == 0).ToArray() is { Length: > 0 } tasks)
                yield return Notice.Warning(
                    "task-unscored", $"No {part} row has a response for {Wording.Quoted(tasks)}, so the {part} scores leave that out.");
        }
    }

    private sealed record Settings(NoiseSpec Noise, MethodSpec? Method, long Seed);
}
