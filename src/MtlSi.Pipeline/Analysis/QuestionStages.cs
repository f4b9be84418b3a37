using MtlSi.Engine;
using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Caches the associations, the pairs of networks, what tasks share, and what recurs between halves.</summary>
internal static class QuestionStages
{
    private static readonly QuestionResults None = new();

    public static Input<QuestionResults> Define(
        Specification spec, Input<SplitData> data, Input<PredictionInputs> inputs, Branch main)
    {
        var (inference, hasPca) = (spec.Inference, spec.Preprocess.HasPca);
        var level = new Level(inference.Level);
        var hasConnectome = spec.Data.Any(source => source.Connectome is not null);
        var fit = new FitSettings
        {
            Seed = spec.Seed,
            Noise = spec.Noise,
            Selection = spec.Selection,
            Inference = inference.OfCoefficients(inference.Method) with { Contrasts = [] },
            Evaluate = new() { Halves = spec.Evaluate.Halves },
        };

        const string Alone = "evaluate[associations]";
        Stage<QuestionResults>?[] stages =
        [
            inference.Associations == false ? null
                : inference.Associations == true || hasPca ? Stage.Create(Alone, 1, level, data, Associate)
                : Stage.Create(Alone, 1, fit, data, main.Preprocess, AssociateUnlessFull),
            inference.Pairs && hasConnectome ? Stage.Create("evaluate[pairs]", 1, level, data, TestPairs) : null,
            inference.Sharing ? Stage.Create("evaluate[sharing]", 1, level, data, Share) : null,
            spec.Evaluate.Halves > 0 && (hasPca || hasConnectome)
                ? Stage.Create("evaluate[halves]", 1, new Halving(fit, spec.Preprocess.Scale), inputs, main.Fit, Halve)
                : null,
        ];
        return Input.Select(
            Input.All(stages.OfType<Stage<QuestionResults>>()), static parts => parts.Aggregate(None, Merged));
    }

    private static QuestionResults Merged(QuestionResults one, QuestionResults other) => new()
    {
        Associations = one.Associations ?? other.Associations,
        Pairs = one.Pairs ?? other.Pairs,
        Sharing = one.Sharing ?? other.Sharing,
        Recurrence = one.Recurrence ?? other.Recurrence,
        Notices = [.. one.Notices, .. other.Notices],
    };

    private static QuestionResults Associate(Level level, SplitData input, StageContext context)
    {
        var sample = SplitData.InputsOf(input.Data, input.Split, context.SpecFolder);
        var table = InputException.Blaming("tasks", () => Associations.Of(sample, input.Split.Train, level.Value));
        return new() { Associations = table, Notices = table.Notices };
    }

    private static QuestionResults AssociateUnlessFull(
        FitSettings fit, SplitData input, Preprocessed prepared, StageContext context)
    {
        var method = fit.MainMethod().On(prepared.Data);
        var isFull = !method.Selects || fit.Inference.KindOf(method) == TargetKind.Full;
        return isFull ? None : Associate(new(fit.Inference.Level), input, context);
    }

    private static QuestionResults TestPairs(Level level, SplitData input, StageContext context)
    {
        var sample = SplitData.InputsOf(input.Data, input.Split, context.SpecFolder);
        var pairs = InputException.Blaming(
            "tasks", () => PairMeans.Effects(sample, input.Data.Connectomes, input.Split.Train, level.Value));
        return new() { Pairs = pairs, Notices = pairs?.Alone.Notices ?? [] };
    }

    private static QuestionResults Share(Level level, SplitData input, StageContext context)
    {
        static QuestionResults Without(string reason) =>
            new() { Notices = [Notice.Note("no-sharing", $"What the tasks share was not estimated, since {reason}.")] };
        if (input.Data.Tasks.Length < 2)
            return None;
        if (input.Data.Tasks.Length > Sharing.MostTasks)
            return Without($"there are over {Sharing.MostTasks} of them");
        var layout = input.Layout(seed: 0, context.SpecFolder);
        var sharing =
            InputException.Blaming("tasks", () => Sharing.Of(layout, level.Value, input.Components is not null));
        return sharing is null ? Without("some task has too few rows") : new() { Sharing = sharing };
    }

    private static QuestionResults Halve(Halving plan, PredictionInputs inputs, BranchFit fit, StageContext context)
    {
        var (data, split, _) = inputs.Whole;
        var penalty = fit.Conditioned.Selection?.Penalty ?? 0;
        var halves = new Halves(inputs.Columns(context.SpecFolder), SplitData.Units(data), plan.Fit, penalty);
        return new() { Recurrence = halves.Compare(split.Train, plan.IsScaled) };
    }

    private sealed record Level(double Value);

    private sealed record Halving(FitSettings Fit, bool IsScaled);
}
