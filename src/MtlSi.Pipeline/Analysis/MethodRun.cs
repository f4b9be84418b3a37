using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>What a method found on the tasks that it fitted together.</summary>
internal sealed record MethodPart(Selected Selected, Tuned Tuned, Findings Findings);

/// <summary>What one method found, in one part or one for each group, and the data that it ran on.</summary>
internal sealed record MethodRun(MethodPart[] Parts, Preprocessed Preprocessed)
{
    /// <summary>The parts as one method, with p-values adjusted.</summary>
    public MethodResults Merged(Method method, bool isMain, Adjustment adjustment)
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
