using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Analysis;

/// <summary>What the user must be told about the spec's choices, once the results are in.</summary>
internal static class Advice
{
    /// <summary>Of an analysis or a study.</summary>
    public static IEnumerable<Notice> OnArguments(Specification spec) =>
        from method in spec.Study?.Methods ?? spec.Methods()
        where method.Under(spec) is GroupedMethod { V: not null, IsRandomized: false }
        select Notice.Warning("argument-ignored",
            $"The v of {method.Label} changes nothing, since {spec.Inference.Method.Label} adds no random noise; " +
            "write grouped alone, or make exact or mle the main method.");

    public static IEnumerable<Notice> On(Specification spec, MethodResults[] methods)
    {
        if (spec.Split.GroupBy is { } group && spec.Noise.Cluster is null)
        {
            yield return Notice.Warning("groups-not-clustered",
                $"The split keeps each '{group}' whole, but the intervals take its rows as independent. If their " +
                $"errors are alike, the intervals are too short; set noise: {{ errors: robust, cluster: {group} }}.");
        }

        if (methods[0].Method.IsRandomized)
        {
            yield return Notice.Note("one-draw",
                $"The method {methods[0].Label} adds random noise before it selects, so these findings are one draw, " +
                "and another seed gives others. The methods borrow and direct give the same findings for every seed.");
        }

        if (spec.Keep is not null && methods.Where(method => !method.Method.TakesAnyFamily).ToList() is [_, ..] others)
        {
            yield return Notice.Note("kept-as-covariates",
                $"Under {Wording.List(others.Select(method => method.Label))}, the kept predictors are adjusted for " +
                "and get no interval.");
        }

        foreach (var notice in OnArguments(spec))
            yield return notice;

        foreach (var method in methods.Where(method => !method.IsValid))
        {
            yield return Notice.Warning("naive-invalid",
                $"The {method.Label} intervals ignore the selection and are not valid; they are for comparison only.");
        }

        if (spec.Inference is { Adjust: Adjustment.Bh } or { Adjust: Adjustment.Holm, Target: TargetKind.Full })
        {
            yield return Notice.Note("adjust-heuristic",
                "The adjusted p-values are a heuristic: only holm with target: selected has a guarantee here.");
        }

        foreach (var contrast in methods[0].Contrasts.Where(contrast => contrast.Interval is null))
        {
            yield return Notice.Warning("contrast-not-estimable",
                $"Contrast '{contrast.Name}' is not estimable: {contrast.Reason}.");
        }
    }
}
