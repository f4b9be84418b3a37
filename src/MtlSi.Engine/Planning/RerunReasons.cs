using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Planning;

/// <summary>Tells why a stage runs, by comparing the parts of its key with those of the spec's latest run.</summary>
internal sealed class RerunReasons(Plan plan)
{
    private const int LongestValue = 60;
    private const int MostSettings = 8;

    private readonly Dictionary<string, StageRecord>? earlier =
        plan.Cache?.LatestRun(plan.Graph.Project)?.Stages.ToDictionary(stage => stage.Name);

    public string[] Of(PlannedStage stage)
    {
        var before = earlier?.GetValueOrDefault(stage.Name);
        return !plan.Runs(stage) ? []
            : plan.IsForced(stage) ? [stage.Inputs.Any(plan.IsForced) ? "follows a forced stage" : "forced"]
            : plan.IsDamaged(stage) ? ["its cache entry is damaged"]
            : earlier is null ? ["not run before"]
            : before is null ? ["new stage"]
            : before.Key == stage.Key ? ["not in the cache: it did not finish, or was cleaned"]
            : [.. Differences(before.Parts, stage.Parts).DefaultIfEmpty("the order of its inputs changed")];
    }

    private static IEnumerable<string> Differences(KeyPart[] before, KeyPart[] now)
    {
        if (Changes(PartKind.Program, before, now).Count > 0)
            yield return "mtlsi itself changed";

        var settings = Changes(PartKind.Setting, before, now);
        foreach (var change in settings.Take(MostSettings))
            yield return $"{change.Name}: {Excerpt(change.Old, change.New)} -> {Excerpt(change.New, change.Old)}";
        if (settings.Count > MostSettings)
            yield return $"and {Wording.Count(settings.Count - MostSettings, "more setting")}";

        foreach (var files in Changes(PartKind.File, before, now).GroupBy(change => change.Verb))
            yield return $"{Wording.List(files.Select(file => file.Name), most: 3)} {files.Key}";
        foreach (var inputs in Changes(PartKind.Input, before, now).GroupBy(change => change.Verb))
            yield return $"{Wording.List(inputs.Select(input => input.Name), most: 3)} {inputs.Key}";
    }

    private static List<Change> Changes(PartKind kind, KeyPart[] before, KeyPart[] now)
    {
        Dictionary<string, string> Values(KeyPart[] parts) =>
            parts.Where(part => part.Kind == kind).DistinctBy(part => part.Name)
                .ToDictionary(part => part.Name, part => part.Value);

        var (old, current) = (Values(before), Values(now));
        return [.. current.Keys.Union(old.Keys)
            .Select(name => new Change(name, old.GetValueOrDefault(name), current.GetValueOrDefault(name)))
            .Where(change => change.Old != change.New)
            .Where(change => kind != PartKind.Setting || (change.Old ?? "none") != (change.New ?? "none"))];
    }

    /// <summary>A long value is cut down to the place where it differs from the other.</summary>
    private static string Excerpt(string? value, string? other)
    {
        if (value is null || value.Length <= LongestValue)
            return value ?? "none";
        var start = Math.Max(0, value.AsSpan().CommonPrefixLength(other) - (LongestValue / 3));
        var end = Math.Min(value.Length, start + LongestValue);
        return (start > 0 ? "..." : "") + value[start..end] + (end < value.Length ? "..." : "");
    }

    private sealed record Change(string Name, string? Old, string? New)
    {
        public string Verb => (Old, New) switch
        {
            (null, _) => "added",
            (_, null) => "removed",
            _ => New == HashedFile.Unreadable ? "cannot be read" : "changed",
        };
    }
}
