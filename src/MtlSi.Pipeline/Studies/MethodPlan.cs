using MtlSi.Engine;
using MtlSi.Pipeline.Analysis;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Studies;

/// <summary>What is run on each simulated data set.</summary>
internal sealed record MethodPlan(
    MethodSpec[] Methods, GroupSpec[] Groups, NoiseSpec Noise, SelectionSpec Selection, InferenceSpec Inference, bool TunesEach, string Key)
{
    /// <summary>Leaves out the settings that no simulation reads, so that a change to one reruns nothing.</summary>
    public static MethodPlan Of(Specification spec, MethodSpec[] methods) => new(
        methods, methods.Any(method => method.Kind == MethodKind.Grouped) ? spec.Groups : [],
        spec.Noise, spec.Selection with { Draws = null },
        spec.Inference with { Contrasts = [], Adjust = AdjustSetting.None }, spec.Study?.Tuning != TuningSetting.Averaged,
        spec.Study is null ? "compare" : "study.methods");

    public Rules Rules(Experiment experiment, StageContext context)
    {
        var set = experiment.Whole.Set;
        var (n, tasks) = (set.Designs.Min(design => design.Rows.Length), set.Sample.Tasks);
        var p = set.Designs.SelectMany(design => design.Design.Usable).Distinct().Count();
        return new(
            SpecChoices.KnownSigma(Noise.Sd, tasks, context), Noise.Errors.Model(),
            context.At("selection.penalty", () => Selection.Penalty.Penalties(n, p, tasks.Length)),
            context.At("selection.ridge", () => Selection.Ridge.Ridge(n, p, tasks.Length)), Selection.MaxWeight,
            Selection.Tune.Predict.Rule(), Selection.Tune.Metric.Metric(), Inference.Target.Kind(), Inference.Level);
    }

    public Contender[] Contenders(string[] tasks, StageContext context) => [.. Methods.Select(method => new Contender(
        method.Randomization(Selection), method.Kind != MethodKind.Lasso, method.Share,
        method.Kind == MethodKind.Grouped
            ? [.. Groups.Select(group => group.Tasks.Select(task => NameLookup.Find(task, tasks, "task", $"groups.{group.Name}", context))
                .Order().ToArray())]
            : [Arrays.Indices(tasks.Length)],
        method.Intervals(Inference)))];
}
