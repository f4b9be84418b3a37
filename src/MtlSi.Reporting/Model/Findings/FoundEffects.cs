using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>A discovery among associations or pairs.</summary>
/// <param name="Column">Its place in its table.</param>
/// <param name="Interval">For one unit.</param>
/// <param name="PerSd">For one standard deviation of its column, after the covariates.</param>
internal sealed record FoundEffect(int Column, Interval Interval, Effect PerSd)
{
    public bool IsPositive => Interval.IsPositive();
}

/// <summary>A task's discoveries in a table of effects, the clearest first.</summary>
/// <param name="Position">The task's.</param>
/// <param name="Task">The task.</param>
/// <param name="All">Its discoveries.</param>
/// <param name="IsDoubtful">
/// The rate holds over all tasks, so one task's few discoveries can be the false share of another's many.
/// </param>
internal sealed record FoundEffects(int Position, TaskResults Task, FoundEffect[] All, bool IsDoubtful)
{
    private const double DoubtfulShare = 0.25;

    public bool IsSound => All.Length > 0 && !IsDoubtful;

    public string Count => Numbers.Count(All.Length) + (IsDoubtful ? "?" : "");

    public static FoundEffects[] Of(AnalysisResults results, EffectTable table)
    {
        FoundEffects OfTask(TaskEffects effects, int k)
        {
            var task = results.Tasks[k];
            var found = Array.ConvertAll(effects.Found(results.Alpha()), one => new FoundEffect(
                one.Column, one.Interval, Effect.Of(one.Interval, task.Scale, effects.Sds[one.Column])));
            var standsAlone = task.OverallP <= results.Alpha() || effects.OwnPValue <= results.Alpha();
            var isDoubtful = !standsAlone || effects.ByChance > DoubtfulShare * found.Length;
            return new(k, task, found, found is not [] && isDoubtful);
        }

        return [.. table.Tasks.Select(OfTask)];
    }
}

internal sealed record EdgeEnds(string RegionA, string RegionB);

internal static class ColumnWords
{
    /// <summary>What an input column is called.</summary>
    public static string ColumnNoun(this AnalysisResults results) =>
        results.Connectomes.Sum(map => map.RegionA.Length) == results.ColumnCount ? "edge" : "predictor";

    public static Dictionary<int, EdgeEnds> EdgesByColumn(this AnalysisResults results) => results.Connectomes
        .SelectMany(map => map.Columns.Select(
            (column, e) => (column, new EdgeEnds(map.Regions[map.RegionA[e]], map.Regions[map.RegionB[e]]))))
        .ToDictionary();

    /// <summary>The name of each column of the associations, with an edge's from its regions.</summary>
    public static Func<int, string> AssociationNames(this AnalysisResults results)
    {
        var edges = results.Connectomes.Length == 1 ? results.EdgesByColumn() : [];
        return column => edges.GetValueOrDefault(column) is { } ends
            ? $"{ends.RegionA} – {ends.RegionB}"
            : results.Questions.Associations!.Columns[column];
    }

    public static string Name(this NetworkPairName pair, AnalysisResults results) =>
        Phrases.PairName(pair.First, pair.Second) + (results.Connectomes.Length > 1 ? $" ({pair.Source})" : "");

    /// <summary>"+1.2 (0.8 to 1.6)", or "odds ratio 1.5 (1.2 to 1.9)".</summary>
    public static string Signed(this Effect effect, TaskResults task) =>
        (effect.IsRatio ? $"{task.Scale.Measure} " : effect.Estimate > 0 ? "+" : "") + effect.InWords();
}
