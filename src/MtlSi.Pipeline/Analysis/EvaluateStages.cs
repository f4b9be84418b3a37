using MtlSi.Engine;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The checks of the main method beside its intervals.</summary>
/// <param name="Overall">For each task.</param>
/// <param name="CrossValidated">Null where there are test rows, or the spec turns it off.</param>
/// <param name="Stability">Null where the method is not randomized.</param>
internal sealed record Evaluation(OverallEvidence[] Overall, CrossValidated? CrossValidated, Stability? Stability)
{
    /// <summary>Null under the versions of the spec that have no such tests.</summary>
    public WholeTerms? Terms { get; init; }

    public Curve[] Curves { get; init; } = [];
}

/// <summary>Caches the overall test, the cross-validation, the selections on other draws and whole terms.</summary>
internal static class EvaluateStages
{
    public static Input<Evaluation> Define(
        FitSettings fit, Input<SplitData> data, Branch main, Input<(WholeTerms? Tests, Curve[]? Curves)> terms)
    {
        var overall = Stage.Create("evaluate[overall]", 1, new NoSettings(), data, TestOverall);

        var plan = new FitSettings
        {
            Seed = fit.Seed,
            Selection = new() { Tune = fit.Selection.Tune },
            Inference = new() { Method = fit.MainMethod().Predicting(), Level = fit.Inference.Level },
            Evaluate = fit.Evaluate with { OtherDraws = 0 },
        };
        var mayLackTestRows = fit.Split.Column is not null || fit.Split.Test == 0;
        var folds = fit.Evaluate.CrossValidation && mayLackTestRows
            ? Stage.Create("evaluate[folds]", 1, plan, data, main.Fit, CrossValidate)
            : null;

        var draws = fit.Inference.Method.IsRandomized && fit.Evaluate.OtherDraws > 0
            ? Stage.Create("evaluate[draws]", 1, new Redraws(fit.Evaluate.OtherDraws, fit.Seed), main.Fit, Redraw)
            : null;
        var checks = Input.Select(
            Input.Join(overall, Input.Optional(folds), Input.Optional(draws)),
            static parts => new Evaluation(parts.Item1, parts.Item2 is { Folds: > 0 } done ? done : null, parts.Item3));
        return Input.Select(
            Input.Join(checks, terms),
            static parts => parts.Item1 with { Terms = parts.Item2.Tests, Curves = parts.Item2.Curves ?? [] });
    }

    private static OverallEvidence[] TestOverall(NoSettings none, SplitData input, StageContext context)
    {
        var layout = input.Layout(seed: 0, context.SpecFolder);
        return OverallEvidence.Of(InputException.Blaming("tasks", () => layout.Whole));
    }

    private static CrossValidated CrossValidate(FitSettings plan, SplitData input, BranchFit fit, StageContext context)
    {
        if (input.Split.Test.Length > 0)
            return new([], Folds: 0, Repeats: 0, []);
        var layout = input.Layout(plan.Seed, context.SpecFolder);
        var penalty = fit.Conditioned.Selection?.Penalty ?? 0;
        var method = plan.Inference.Method.On(fit.Data).Predicting();
        var validation = new CrossValidation(layout, fit.Data, method, fit.Step, penalty);
        return validation.Run(SplitData.Units(input.Data), plan);
    }

    private static Stability Redraw(Redraws settings, BranchFit fit, StageContext context) =>
        Stability.Of(fit.Data, fit.Step, fit.Conditioned.Selection!, settings.OtherDraws, settings.Seed);

    private sealed record Redraws(int OtherDraws, long Seed);
}
