using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Comparing;

/// <summary>How many predictors are significant for both of two tasks, and for either. Tasks go by position.</summary>
internal sealed record TaskOverlap(int TaskA, int TaskB, int Both, int Either)
{
    /// <summary>NaN where neither task has a significant predictor.</summary>
    public double Jaccard => Either == 0 ? double.NaN : (double)Both / Either;

    public static TaskOverlap[] Of(MethodResults method, TaskResults[] tasks)
    {
        var byTask = method.Coefficients.Where(c => !c.IsKept && c.Interval.IsSignificant)
            .ToLookup(c => c.Task, c => c.Predictor);
        var sets = Array.ConvertAll(tasks, task => byTask[task.Name].ToHashSet());
        var overlaps = new List<TaskOverlap>();
        for (var a = 0; a < sets.Length; a++)
        {
            for (var b = a + 1; b < sets.Length; b++)
            {
                var both = sets[a].Count(sets[b].Contains);
                overlaps.Add(new(a, b, both, sets[a].Count + sets[b].Count - both));
            }
        }

        return [.. overlaps];
    }
}
