using MtlSi.Engine;
using MtlSi.Reporting.Results;
using MtlSi.Statistics;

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

    private static Findings Run(InferenceSettings settings, BranchFit fit, StageContext context)
    {
        var contrasts = Array.ConvertAll(settings.Contrasts, contrast => new ResolvedContrast(contrast, fit));
        var targets = Array.ConvertAll(contrasts, contrast => contrast.Target);
        var procedure = fit.Procedure();
        var inferred = InferStep.Run(fit.Data, procedure, fit.Conditioned, settings, targets);
        var results = contrasts.Zip(inferred.Contrasts, (contrast, interval) => contrast.Result(interval));
        var notices = InferStep.Notices(procedure, fit.Conditioned.Selection, settings, inferred);
        return new(inferred.Coefficients, [.. results], [.. notices]);
    }
}
