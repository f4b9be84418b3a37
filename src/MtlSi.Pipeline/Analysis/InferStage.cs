using MtlSi.Engine;
using MtlSi.Reporting.Results;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

internal sealed record Inferred(CoefficientResult[] Coefficients, ContrastResult[] Contrasts);

/// <summary>Intervals for the selected coefficients and the user's contrasts.</summary>
internal static class InferStage
{
    public const string FittedApart = "its tasks are not fitted together";

    public static Stage<Inferred> Define(string name, InferenceSpec inference, MethodSpec method, Branch branch) => Stage.Create(
        name, 1, new Settings(method.Intervals(inference), inference.Target, inference.Level, inference.Adjust, inference.Contrasts),
        branch.Fit, Run);

    public static IntervalResult Result(Interval interval) =>
        new(interval.Estimate, interval.Lower, interval.Upper, interval.PValue, interval.LeastSquares, interval.StandardError);

    private static Inferred Run(Settings settings, BranchFit fit, StageContext context)
    {
        var (data, selections, conditioning) = fit;
        var (supports, tasks) = (conditioning.Selection.Supports, data.TaskNames());
        var coefficients = Target.Coefficients(supports);
        var contrasts = settings.Contrasts.Select(contrast => Resolve(contrast, data, selections.Tasks, supports, context)).ToArray();
        var intervals = context.At("inference.target", () => selections.On(data).Infer(
            conditioning, settings.Method, settings.Target.Kind(), [.. coefficients, .. contrasts.Select(contrast => contrast.Target)],
            settings.Level));

        List<CoefficientResult> results = [];
        foreach (var (k, support) in supports.Index())
        {
            var task = tasks[selections.Tasks[k]];
            Interval[] own = [.. support.Select((predictor, e) => intervals[results.Count + e]
                ?? throw context.Mistake("noise.errors", Estimators.NoVariance(task, data.Names[predictor]).Message))];
            var adjusted = Adjust([.. own.Select(interval => interval.PValue)], settings.Adjust);
            results.AddRange(
                own.Select((interval, e) => new CoefficientResult(task, data.Names[support[e]], Result(interval), adjusted[e])));
        }

        return new([.. results], [.. settings.Contrasts.Select((contrast, c) => intervals[coefficients.Length + c] is { } interval
            ? new ContrastResult(contrast.Name, Text(contrast), Result(interval))
            : new ContrastResult(contrast.Name, Text(contrast), null, contrasts[c].Obstacle ?? "its terms cancel"))]);
    }

    private static double[] Adjust(double[] pValues, AdjustSetting adjust) => adjust switch
    {
        AdjustSetting.Holm => Multiplicity.Holm(pValues),
        AdjustSetting.Bh => Multiplicity.BenjaminiHochberg(pValues),
        _ => [.. pValues.Select(_ => double.NaN)],
    };

    private static (Target Target, string? Obstacle) Resolve(ContrastSpec contrast, Prepared data, int[] branchTasks, int[][] supports,
        StageContext context)
    {
        var key = $"inference.contrasts.{contrast.Name}";
        TargetTerm[] terms = [.. contrast.Terms.Select(term => new TargetTerm(
            Array.IndexOf(branchTasks, NameLookup.Find(term.Task, data.TaskNames(), "task", key, context)),
            NameLookup.Find(term.Predictor, data.Names, "predictor", key, context), term.Weight))];
        if (terms.Any(term => term.Task < 0))
            return (new([]), FittedApart);
        string[] unselected = [.. contrast.Terms.Where((_, i) => !supports[terms[i].Task].Contains(terms[i].Predictor)).Select(Name)];
        return (new(terms),
            unselected.Length == 0 ? null : $"{Wording.List(unselected)} {(unselected.Length == 1 ? "was" : "were")} not selected");
    }

    private static string Name(WeightedCoefficient term) => $"{term.Task}[{term.Predictor}]";

    private static string Text(ContrastSpec contrast) => string.Concat(contrast.Terms.Select((term, i) =>
        (term.Weight < 0 ? i == 0 ? "-" : " - " : i == 0 ? "" : " + ")
            + (Math.Abs(term.Weight) == 1 ? "" : $"{Math.Abs(term.Weight):G6} * ") + Name(term)));

    private sealed record Settings(IntervalMethod Method, TargetSetting Target, double Level, AdjustSetting Adjust,
        ContrastSpec[] Contrasts);
}
