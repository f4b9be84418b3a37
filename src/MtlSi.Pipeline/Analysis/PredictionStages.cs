using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Analysis;

/// <summary>What predicts new rows, and how well it does.</summary>
/// <param name="Blend">Null where the selected predictors do.</param>
/// <param name="CrossValidated">Null where there are test rows, or the spec turns it off.</param>
/// <param name="Sensitivity">Null unless the number of components is varied.</param>
internal sealed record Predicted(BlendedFit? Blend, CrossValidated? CrossValidated, PcaSensitivity? Sensitivity);

/// <summary>Caches the model that <c>evaluate.predictor</c> names, and its scores.</summary>
internal sealed class PredictionStages
{
    private const string FoldsName = "evaluate[folds]";

    private readonly Specification spec;
    private readonly Branch main;
    private readonly Stage<BlendedFit>? blend;

    public PredictionStages(Specification spec, Stage<Dataset> load, Input<SplitData> data, Branch main)
    {
        this.spec = spec;
        this.main = main;
        var spectrum = spec.Preprocess.HasPca && spec.Evaluate is not { IsBasic: true, Halves: 0 }
            ? Stage.Create("preprocess[spectrum]", 1, new NoSettings(), data, Turn)
            : null;
        Inputs = Input.Select(
            Input.Join(data, load, Input.Optional(spectrum)),
            static parts => new PredictionInputs(parts.Item1, parts.Item2, parts.Item3));
        var settings = new FitSettings
        {
            Noise = new() { Sd = spec.Noise.Sd },
            Evaluate = new() { Predictor = spec.Evaluate.Predictor },
        };
        if (spec.Evaluate.Predictor != PredictionModel.Selected)
            blend = Stage.Create("predict", 1, settings, Inputs, FitBlend);
    }

    public Input<PredictionInputs> Inputs { get; }

    /// <summary>Each task's, for model.json.</summary>
    public Input<TaskPredictor[]> Models => blend is null
        ? Input.Select(main.Tune, static tuned => tuned.Predictors)
        : Input.Select(blend, static fit => fit.Models);

    public Input<Predicted> All => Input.Select(
        Input.Join(Input.Optional(blend), Input.Optional(Folds()), Input.Optional(Sensitivity())),
        static parts => new Predicted(parts.Item1, parts.Item2 is { Folds: > 0 } done ? done : null, parts.Item3));

    private static CrossValidated NoFolds => new([], Folds: 0, Repeats: 0, []);

    private static Spectrum Turn(NoSettings none, SplitData input, StageContext context)
    {
        var sample = SplitData.InputsOf(input.Data, input.Split, context.SpecFolder);
        return new(PredictionColumns.Of(sample, input.Components).Turned);
    }

    private static BlendedFit FitBlend(FitSettings settings, PredictionInputs inputs, StageContext context) =>
        InputException.Blaming("tasks", inputs.Open(settings, pca: null, context.SpecFolder).FitBlend);

    private static CrossValidated OfBlend(Plan plan, PredictionInputs inputs, BlendedFit whole, StageContext context) =>
        inputs.Whole.Split.Test is []
            ? inputs.Open(plan.Fit, plan.Pca, context.SpecFolder).Validate(SplitData.Units(inputs.Whole.Data), whole)
            : NoFolds;

    private static CrossValidated OfSelected(Plan plan, PredictionInputs inputs, BranchFit fit, StageContext context)
    {
        if (inputs.Whole.Split.Test is [_, ..])
            return NoFolds;
        var predictions = inputs.Open(plan.Fit, plan.Pca, context.SpecFolder);
        var method = plan.Fit.Inference.Method.On(fit.Data);
        var penalty = fit.Conditioned.Selection?.Penalty ?? 0;
        return predictions.Validate(SplitData.Units(inputs.Whole.Data), fit.Data, method, fit.Step, penalty);
    }

    private static PcaSensitivity VaryPca(Plan plan, PredictionInputs inputs, StageContext context)
    {
        var (data, split, components) = inputs.Whole;
        if (plan.Fit.Evaluate.VaryPca is null && split.Train.Length > EvaluateSettings.MostRowsNested)
            return new([], []);
        var sample = SplitData.InputsOf(data, split, context.SpecFolder);
        WholeAnalysis Analyse(int count)
        {
            var request = plan.Pca! with { Count = count, Share = null, IsUpperBound = true };
            return new(sample, split, SplitData.Units(data), request, plan.Fit)
            {
                Remake = inputs.Remake(context.SpecFolder),
            };
        }

        return PcaSensitivity.Of(components!.Pca.Scores.Columns, Analyse, plan.Fit.Inference.Level);
    }

    private Stage<CrossValidated>? Folds()
    {
        if (!spec.Evaluate.CrossValidation || spec.Split is { Column: null, Test: > 0 })
            return null;
        var fit = new FitSettings
        {
            Seed = spec.Seed,
            Noise = spec.Evaluate.IsBasic ? new() : spec.Noise,
            Inference = new() { Level = spec.Inference.Level },
            Evaluate = spec.Evaluate with { OtherDraws = 0, VaryPca = false, Halves = 0 },
        };
        var plan = new Plan(fit, ComponentsStage.RequestOf(spec));
        if (blend is not null)
            return Stage.Create(FoldsName, 1, plan, Inputs, blend, OfBlend);
        fit = fit with
        {
            Selection = new() { Tune = spec.Selection.Tune },
            Inference = fit.Inference with { Method = spec.MainMethod().Predicting() },
        };
        return Stage.Create(FoldsName, 1, plan with { Fit = fit }, Inputs, main.Fit, OfSelected);
    }

    private Stage<PcaSensitivity>? Sensitivity() => spec.Evaluate.VaryPca ?? spec.Preprocess.PcaIsAuto
        ? Stage.Create("evaluate[pca]", 1, new Plan(spec.Fit(), ComponentsStage.RequestOf(spec)), Inputs, VaryPca)
        : null;

    private sealed record Plan(FitSettings Fit, PcaRequest? Pca);
}
