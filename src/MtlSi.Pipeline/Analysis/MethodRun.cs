using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Analysis;

/// <summary>What a method found on the tasks that it fitted together.</summary>
internal sealed record MethodPart(Selected Selected, Tuned Tuned, Findings Findings);

/// <summary>What one method found, in one part or one for each group, and the data that it ran on.</summary>
internal sealed record MethodRun(MethodPart[] Parts, Preprocessed Preprocessed)
{
    /// <summary>The results of a spec's methods. One that <c>auto</c> comes to as well is given once.</summary>
    public static (MethodRun[] Runs, MethodResults[] Results) AllMerged(Specification spec, MethodRun[] runs)
    {
        var adjustment = spec.Inference.Adjust;
        var merged = spec.Methods().Select((method, i) => runs[i].Merged(method, isMain: i == 0, adjustment));
        var distinct = runs.Zip(merged).DistinctBy(run => run.Second.Method).ToList();
        return ([.. distinct.Select(run => run.First)], [.. distinct.Select(run => run.Second)]);
    }

    // The parts as one method, with p-values adjusted.
    private MethodResults Merged(Method method, bool isMain, Adjustment adjustment)
    {
        var tasks = Preprocessed.Data.TaskNames();
        var coefficients = Parts.SelectMany(part => part.Findings.Coefficients)
            .OrderBy(coefficient => Array.IndexOf(tasks, coefficient.Task));
        var contrasts = Parts.SelectMany(part => part.Findings.Contrasts)
            .GroupBy(contrast => contrast.Name)
            .Select(same => same.OrderBy(contrast => contrast.Reason == ResolvedContrast.FittedApart).First());
        return new()
        {
            Method = method.On(Preprocessed.Data),
            IsMain = isMain,
            Tuning = [.. Parts.Select(part => part.Tuned.Path)],
            Coefficients = Multiplicity.Adjust([.. coefficients], adjustment),
            Contrasts = [.. contrasts],
            Test = [.. Parts.SelectMany(part => part.Tuned.Test).OrderBy(test => Array.IndexOf(tasks, test.Task))],
        };
    }
}
