namespace MtlSi.Statistics;

/// <summary>The part of the selection that defines a target, and so must stay as it is along the target's line.</summary>
internal sealed class KeptSelection
{
    private readonly bool[] wholeSupport;
    private readonly bool[]?[] required;

    public KeptSelection(Target target, TargetKind kind, int[][] supports, int predictors)
    {
        wholeSupport = new bool[supports.Length];
        required = new bool[]?[supports.Length];
        Required = [.. supports.Select(_ => Array.Empty<int>())];
        foreach (var terms in target.Terms.GroupBy(term => term.Task, term => term.Predictor))
        {
            wholeSupport[terms.Key] = kind == TargetKind.Selected || target.DependsOnSelection;
            Required[terms.Key] = wholeSupport[terms.Key] ? supports[terms.Key] : [.. terms.Distinct()];
            var flags = required[terms.Key] = new bool[predictors];
            foreach (var predictor in Required[terms.Key])
                flags[predictor] = true;
        }
    }

    /// <summary>For each task, the predictors that must stay selected.</summary>
    public int[][] Required { get; }

    public bool Requires(int task, int predictor) => required[task] is { } flags && flags[predictor];

    public bool Forbids(int task, int predictor) => wholeSupport[task] && !required[task]![predictor];
}
