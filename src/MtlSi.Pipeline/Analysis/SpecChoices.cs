using MtlSi.Engine;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The spec's words in the statistics' terms, and the statistics' errors at the spec's lines.</summary>
internal static class SpecChoices
{
    public static ErrorModel Model(this ErrorsSetting errors) => errors switch
    {
        ErrorsSetting.Independent => ErrorModel.Independent,
        ErrorsSetting.Robust => ErrorModel.Robust,
        _ => ErrorModel.Correlated,
    };

    public static TargetKind Kind(this TargetSetting target) => target == TargetSetting.Full ? TargetKind.Full : TargetKind.Selected;

    public static TuningMetric Metric(this MetricSetting metric) => metric == MetricSetting.R ? TuningMetric.R : TuningMetric.Mse;

    public static PredictionRule Rule(this PredictSetting predict) => predict == PredictSetting.Estimate ? PredictionRule.Estimate
        : PredictionRule.Refit;

    /// <summary><c>grouped</c> takes the main method's intervals.</summary>
    public static IntervalMethod Intervals(this MethodSpec method, InferenceSpec inference) =>
        (method.Kind == MethodKind.Grouped ? inference.Method : method.Kind) == MethodKind.Exact ? IntervalMethod.Exact
            : IntervalMethod.Mle;

    /// <summary>The v of a method: its own, the spec's, or 0 where it is not randomized.</summary>
    public static double Randomization(this MethodSpec method, SelectionSpec selection) =>
        method.Kind is MethodKind.Split or MethodKind.Naive ? 0 : method.V ?? selection.V;

    /// <summary>One noise level for each task, or null to estimate them.</summary>
    public static double[]? KnownSigma(double[]? given, string[] tasks, StageContext context) =>
        given is null || given.Length == tasks.Length ? given
        : given.Length == 1 ? [.. tasks.Select(_ => given[0])]
        : throw context.Mistake("noise.sd",
            $"there are {given.Length} values for {Wording.Count(tasks.Length, "task")} ({Wording.Quoted(tasks)}); give one value, or " +
            "one for each task");

    /// <summary>Runs <paramref name="work"/>, and places any mistake that it finds at a key of the spec.</summary>
    public static T At<T>(this StageContext context, string key, Func<T> work, string prefix = "")
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw new InputException($"{context.Locate(key)}: {prefix}{error.Message}", error);
        }
    }
}
