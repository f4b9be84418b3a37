using MtlSi.Engine;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The checks of the main method beside its intervals.</summary>
/// <param name="Overall">For each task.</param>
/// <param name="Predicted">The model that predicts, and its scores.</param>
/// <param name="Questions">The answers to questions that no coefficient answers.</param>
/// <param name="Stability">Null where the method is not randomized.</param>
internal sealed record Evaluation(
    OverallEvidence[] Overall, Predicted Predicted, QuestionResults Questions, Stability? Stability)
{
    /// <summary>Null under the versions of the spec that have no such tests.</summary>
    public WholeTerms? Terms { get; init; }

    public Curve[] Curves { get; init; } = [];
}

/// <summary>Caches the overall test and the selections on other draws, and gathers the other checks.</summary>
internal static class EvaluateStages
{
    public static Input<Evaluation> Define(
        FitSettings fit,
        Input<SplitData> data,
        Branch main,
        Input<Predicted> predicted,
        Input<QuestionResults> questions,
        Input<(WholeTerms? Tests, Curve[]? Curves)> terms)
    {
        var overall = Stage.Create("evaluate[overall]", 1, new NoSettings(), data, TestOverall);
        var draws = fit.Inference.Method.IsRandomized && fit.Evaluate.OtherDraws > 0
            ? Stage.Create("evaluate[draws]", 1, new Redraws(fit.Evaluate.OtherDraws, fit.Seed), main.Fit, Redraw)
            : null;
        var checks = Input.Select(
            Input.Join(overall, Input.Join(predicted, questions), Input.Optional(draws)),
            static parts => new Evaluation(parts.Item1, parts.Item2.Item1, parts.Item2.Item2, parts.Item3));
        return Input.Select(
            Input.Join(checks, terms),
            static parts => parts.Item1 with { Terms = parts.Item2.Tests, Curves = parts.Item2.Curves ?? [] });
    }

    private static OverallEvidence[] TestOverall(NoSettings none, SplitData input, StageContext context)
    {
        var layout = input.Layout(seed: 0, context.SpecFolder);
        return OverallEvidence.Of(InputException.Blaming("tasks", () => layout.Whole));
    }

    private static Stability Redraw(Redraws settings, BranchFit fit, StageContext context) =>
        Stability.Of(fit.Data, fit.Step, fit.Conditioned.Selection!, settings.OtherDraws, settings.Seed);

    private sealed record Redraws(int OtherDraws, long Seed);
}
