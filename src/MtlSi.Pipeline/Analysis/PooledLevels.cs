using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>
/// In a selected model, a level is set against its reference together with the levels that were not selected.
/// </summary>
internal sealed class PooledLevels
{
    private const int MostListed = 5;

    private readonly Preprocessed prepared;
    private readonly InferenceSettings inference;
    private readonly List<Comparison> comparisons = [];

    public PooledLevels(Preprocessed prepared, MethodResults[] methods, InferenceSettings inference)
    {
        this.prepared = prepared;
        this.inference = inference;
        if (prepared.ExplainedVariance.Length > 0)
            return;
        foreach (var method in methods.Where(one => inference.KindOf(one.Method) == TargetKind.Selected))
        {
            foreach (var task in method.Coefficients.GroupBy(one => one.Task))
                comparisons.AddRange(InTask(method, [.. task]));
        }
    }

    /// <summary>The references, with the levels that are pooled with them.</summary>
    public Dictionary<string, ReferenceLevel> Apply(Dictionary<string, ReferenceLevel> baselines)
    {
        var byIndicator = comparisons.ToLookup(one => one.Coefficient.Predictor, one => one.Pooled);
        ReferenceLevel WithPooled(ReferenceLevel reference, string[][] pools) => reference with
        {
            PooledWith = [.. pools.SelectMany(pool => pool).Distinct()],
            PoolVaries = pools.Any(pool => !pool.SequenceEqual(pools[0])),
        };
        return baselines.ToDictionary(pair => pair.Key, pair => WithPooled(pair.Value, [.. byIndicator[pair.Key]]));
    }

    public IEnumerable<Notice> Notices()
    {
        var found = comparisons.FindAll(one => one.IsMain && one.Pooled is [_, ..])
            .FindAll(one => one.Coefficient.IsDiscovery(inference.Level));
        if (found is not [var first, ..])
            yield break;
        var each = found.Select(one =>
            $"{one.Coefficient.Name} against {Wording.Quoted([one.Reference.Level, .. one.Pooled], MostListed)}");
        yield return Notice.Warning("pooled-reference",
            "Levels that were not selected are pooled with the reference, so these are no comparisons with the " +
            $"reference alone: {Wording.List(each, MostListed)}. For those, move the factor (such as " +
            $"'{first.Reference.Predictor}') to keep, or use inference.target: full.");
    }

    private IEnumerable<Comparison> InTask(MethodResults method, CoefficientResult[] coefficients)
    {
        var columns = prepared.Columns;
        var first = columns.Names.Length - columns.Indicators.Length;
        var task = Array.IndexOf(prepared.Data.TaskNames(), coefficients[0].Task);
        var norms = prepared.Data.Problem.DesignOf(task).Norms;
        var selected = coefficients.Where(one => !one.IsKept).ToDictionary(one => one.Predictor);

        // A level that none of the task's rows has is not pooled with anything.
        var present = columns.Indicators.Index().Where(indicator => norms[first + indicator.Index] > 0);
        foreach (var factor in present.GroupBy(indicator => indicator.Item.Predictor))
        {
            var levels = factor.ToLookup(indicator => selected.ContainsKey(columns.Names[first + indicator.Index]));
            string[] pooled = [.. levels[false].Select(indicator => indicator.Item.Level)];
            var reference = columns.References[factor.Key];
            foreach (var (index, _) in levels[true])
                yield return new(selected[columns.Names[first + index]], method.IsMain, reference, pooled);
        }
    }

    private sealed record Comparison(
        CoefficientResult Coefficient, bool IsMain, ReferenceLevel Reference, string[] Pooled);
}
