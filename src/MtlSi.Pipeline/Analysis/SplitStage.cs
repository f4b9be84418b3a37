using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The rows of each part, ascending.</summary>
internal sealed record RowSplit(int[] Train, int[] Validation, int[] Test)
{
    public int[][] Parts() => [Train, Validation, Test];
}

/// <summary>Puts each subject in one part, the same for every task.</summary>
internal static class SplitStage
{
    public static Stage<RowSplit> Define(Specification spec, Stage<Dataset> load)
    {
        var isDrawn = spec.Split.Column is null && spec.Split.Train < 1;
        return Stage.Create("split", 1, new Settings(spec.Split, isDrawn ? spec.Seed : 0), load, Run);
    }

    /// <summary>What must stay whole in any split: each row's group, or else its subject.</summary>
    public static string[] Units(Dataset data) => data.SplitGroups ?? data.Subjects;

    private static RowSplit Run(Settings settings, Dataset data, StageContext context)
    {
        var split = settings.Split;
        if (data.SplitGroups is { } groups && FirstTorn(data.Subjects, groups) is { } subject)
            throw context.Mistake(
                "split.group_by", $"subject '{subject}' has rows in more than one group of '{split.GroupBy}'; give each subject one");
        if (data.GivenParts is { } given && FirstTorn(Units(data), given) is { } unit)
            throw context.Mistake(
                "split.column", $"the rows of '{unit}' lie in more than one part of '{split.Column}'; give them all the same part");

        var parts = data.GivenParts?.Select(part => Array.IndexOf(Dataset.PartNames, part)).ToArray()
            ?? SubjectSplit.Assign(Units(data), [split.Train, split.Validation, split.Test], settings.Seed, "split");
        int[] Rows(int part) => [.. Arrays.Indices(parts.Length).Where(row => parts[row] == part)];
        var rows = new RowSplit(Rows(0), Rows(1), Rows(2));
        double[] shares = split.Column is null ? [split.Train, split.Validation, split.Test] : [1, 0, 0];
        foreach (var part in Arrays.Indices(3).Where(part => shares[part] > 0 && rows.Parts()[part].Length == 0))
        {
            throw context.Mistake("split", $"the {Dataset.PartNames[part]} part gets none of the {Wording.Count(parts.Length, "row")}" +
                (split.Column is not null ? $"; mark some rows as train in '{split.Column}'"
                : split.GroupBy is not null
                    ? $" in {Wording.Count(Units(data).Distinct().Count(), "group")}; give it a larger share, or use smaller groups"
                : "; give it a larger share, or use split: none with one penalty"));
        }

        return rows;
    }

    private static string? FirstTorn(string[] units, string[] labels) =>
        units.Zip(labels).Distinct().CountBy(pair => pair.First).Where(pair => pair.Value > 1).Select(pair => pair.Key).FirstOrDefault();

    private sealed record Settings(SplitSpec Split, long Seed);
}
