using MtlSi.Engine;
using MtlSi.Numerics;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The standardized data of a branch, with what the report and the fitted model need beside it.</summary>
/// <param name="Data">What the later steps read.</param>
/// <param name="Tasks">Each task's summary and covariate fit.</param>
/// <param name="Columns">The columns before any PCA.</param>
/// <param name="ExplainedVariance">Each component's share; empty without a PCA.</param>
/// <param name="Notices">What the user must be told.</param>
internal sealed record Preprocessed(
    Prepared Data, PreparedTask[] Tasks, InputColumns Columns, double[] ExplainedVariance, Notice[] Notices);

/// <summary>A task's summary, and the covariate coefficients of its predictors (rank x p) and its response.</summary>
internal sealed record PreparedTask(
    TaskResults Summary, CovariateModel Covariates, Matrix PredictorEffects, double[] ResponseEffects);

/// <summary>Caches <see cref="PrepareStep"/>.</summary>
internal static class PreprocessStage
{
    private const int MostListed = 20;

    public static Stage<Preprocessed> Define(string brackets, Preparation preparation, long seed, Input<SplitData> data)
    {
        var settings = new Settings(preparation, preparation.Division is null ? 0 : seed);
        return Stage.Create("preprocess" + brackets, 1, settings, data, Run);
    }

    private static Preprocessed Run(Settings settings, SplitData input, StageContext context)
    {
        var columns = InputColumns.Of(input.Data, input.Split);
        var layout = input.Layout(settings.Seed, context.SpecFolder);
        var step = new PrepareStep(layout, layout.Sample.Observed, settings.Preparation);

        List<Notice> notices = [.. step.Notices()];
        var units = SplitData.Units(input.Data);
        if (settings.Preparation.Division is { } division)
        {
            var (selecting, inferring) = layout.Divided(division).Rows;
            var cause = $"The method {division.Label}";
            notices.AddRange(SplitStep.SeparatedClusters(units, [selecting, inferring], cause));
        }
        else
        {
            notices.AddRange(columns.Notices);
            notices.AddRange(ConstantUnderScaling(input.Components, columns));
            notices.AddRange(step.UnscoredTasks());
            notices.AddRange(SplitStep.SeparatedClusters(units, input.Split.Parts(), "The split"));
        }

        var tasks = Arrays.Indices(layout.Sample.Tasks.Length).Select(task => Describe(task, step, input.Split));
        var pca = input.Components?.Pca;
        return new(step.Prepared, [.. tasks], columns, pca?.Variances.Times(1 / pca.TotalVariance) ?? [], [.. notices]);
    }

    private static PreparedTask Describe(int task, PrepareStep step, RowSplit split)
    {
        var sample = step.Set.Sample;
        var design = step.Set.DesignOf(task);
        var noise = step.Fit.Noise[task];
        var estimatedBy = noise.UsedScaledLasso ? NoiseSource.ScaledLasso : NoiseSource.LeastSquares;
        var summary = new TaskResults
        {
            Name = sample.Tasks[task],
            Response = sample.Tasks[task],
            Family = sample.Observed[task].Family,
            Events = sample.Observed[task] is SurvivalResponse status ? (int)status.Values.At(design.Rows).Sum() : null,
            TrainRows = design.Rows.Length,
            EffectiveRows = design.Observations.EffectiveCount,
            ValidationRows = sample.RowsOf(task, split.Validation).Length,
            TestRows = sample.RowsOf(task, split.Test).Length,
            NoiseSd = step.Fit.Sigma[task],
            NoiseDof = noise.Freedom,
            NoiseSource = step.Fit.Problem.NoiseIsKnown ? NoiseSource.Given : estimatedBy,
            Residuals = ResidualQuantiles.Of(design.Observations.Unscaled(noise.Residuals)),
        };
        return new(summary, design.Covariates, design.Effects, step.Fit.CovariateEffects[task]);
    }

    private static IEnumerable<Notice> ConstantUnderScaling(Components? components, InputColumns columns)
    {
        if (components?.Pca.ConstantColumns is { Length: > 0 } constant)
        {
            yield return Notice.Warning("column-unusable",
                "Left out of the PCA, as constant or explained by the covariates: " +
                $"{Wording.Quoted(columns.Names.At(constant), MostListed)}.");
        }
    }

    private sealed record Settings(Preparation Preparation, long Seed);
}
