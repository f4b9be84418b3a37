using MtlSi.Engine;
using MtlSi.Pipeline.Loading;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Caches <see cref="SplitStep"/>, or takes the split that a column gives.</summary>
internal static class SplitStage
{
    // Scores are taken within a fold, so one of a single row has none.
    private const int FewestRowsInFold = 5;

    public static Stage<RowSplit> Define(FitSettings fit, Stage<Dataset> load) =>
        Stage.Create("split", 1, new Settings(fit.Split, fit.Split.IsDrawn ? fit.Seed : 0), load, Run);

    /// <summary>What must stay whole in any split: each row's group, or else its subject.</summary>
    public static string[] Units(Dataset data) => data.SplitGroups ?? data.Subjects;

    private static RowSplit Run(Settings settings, Dataset data, StageContext context)
    {
        var split = settings.Split;
        if (data.SplitGroups is { } groups && FirstTorn(data.Subjects, groups) is { } subject)
        {
            throw context.Mistake("split.group_by",
                $"subject '{subject}' has rows in more than one group of '{split.GroupBy}'; give each subject one");
        }

        var rows = data.GivenParts is { } given
            ? AsGiven(data, given, split, context)
            : SplitStep.Draw(SplitData.Units(data), split, settings.Seed);
        double[] shares = split.Column is null ? [split.Train, split.Validation, split.Test] : [1, 0, 0];
        foreach (var (part, rowsOfPart) in rows.Parts().Index())
        {
            if (shares[part] > 0 && rowsOfPart.Length == 0)
            {
                throw context.Mistake("split",
                    $"the {Dataset.PartNames[part]} part gets none of the " +
                    Wording.Count(data.Subjects.Length, "row") + RemedyForEmptyPart(data, split));
            }
        }

        if (data.Folds is { } folds)
            CheckFolds(data, folds, rows, context);
        return rows;
    }

    private static void CheckFolds(Dataset data, string[] folds, RowSplit split, StageContext context)
    {
        const string Key = "evaluate.folds";
        var own = folds.At(split.Train);
        var count = own.Distinct().Count();
        if (split.Test is [_, ..])
            throw context.Mistake(Key, "with test rows nothing is cross-validated; remove this key, or those rows");
        if (count < 2 || own.Length < FewestRowsInFold * count)
        {
            throw context.Mistake(Key,
                $"this column has {Wording.Count(count, "value")} on {Wording.Count(own.Length, "training row")}; " +
                $"name one with two values or more, of {FewestRowsInFold} rows or more on average, or give a number");
        }

        var wholes = new[] { data.Subjects, data.SplitGroups, data.Clusters }.OfType<string[]>();
        if (wholes.Select(units => FirstTorn(units.At(split.Train), own)).OfType<string>().FirstOrDefault() is { } unit)
        {
            throw context.Mistake(Key,
                $"the rows of '{unit}' lie in more than one fold, so they would help to predict each other; " +
                "give them all the same fold");
        }
    }

    private static RowSplit AsGiven(Dataset data, string[] parts, SplitSettings split, StageContext context)
    {
        if (FirstTorn(Units(data), parts) is { } unit)
        {
            throw context.Mistake("split.column",
                $"the rows of '{unit}' lie in more than one part of '{split.Column}'; give them all the same part");
        }

        return RowSplit.Of(Array.ConvertAll(parts, part => (RowPart)Array.IndexOf(Dataset.PartNames, part)));
    }

    private static string RemedyForEmptyPart(Dataset data, SplitSettings split)
    {
        if (split.Column is not null)
            return $"; mark some rows as train in '{split.Column}'";
        if (split.GroupBy is null)
            return "; give it a larger share, or use split: none with one penalty";
        var groups = Wording.Count(Units(data).Distinct().Count(), "group");
        return $" in {groups}; give it a larger share, or use smaller groups";
    }

    // The first unit whose rows have more than one label.
    private static string? FirstTorn(string[] units, string[] labels) =>
        units.Zip(labels).Distinct().CountBy(pair => pair.First).FirstOrDefault(unit => unit.Value > 1).Key;

    private sealed record Settings(SplitSettings Split, long Seed);
}
