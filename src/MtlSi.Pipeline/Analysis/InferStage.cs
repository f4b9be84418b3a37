using MtlSi.Engine;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>
/// The intervals of a branch. P-values are adjusted later, when a method's branches have been merged.
/// </summary>
internal sealed record Findings(CoefficientResult[] Coefficients, ContrastResult[] Contrasts, Notice[] Notices);

/// <summary>Caches <see cref="InferStep"/>.</summary>
internal static class InferStage
{
    public static Stage<Findings> Define(string brackets, InferenceSettings inference, Branch branch) =>
        Stage.Create("infer" + brackets, 1, inference with { Adjust = Adjustment.None }, branch.Fit, Run);

    private static Findings Run(InferenceSettings settings, BranchFit branch, StageContext context)
    {
        var method = settings.Method.On(branch.Data);
        var fit = branch.Of(method);
        var reported = fit.InContrasts();
        var contrasts = Array.ConvertAll(settings.Contrasts, one => new ResolvedContrast(one, branch, reported));
        var targets = Array.ConvertAll(contrasts, contrast => contrast.Target);
        var inferred = InferStep.Run(branch.Data, fit, settings.Ask(targets));
        var results = contrasts.Zip(inferred.Contrasts, (contrast, interval) => contrast.Result(interval));
        var notices = InferStep.Notices(fit, settings.Kind, inferred);
        var coefficients = InferStep.WithNeighbours(branch.Data, fit, settings.KindOf(method), inferred);
        return new(coefficients, [.. results], [.. notices]);
    }
}
