namespace MtlSi.Statistics.Steps;

/// <summary>The rows of each part, ascending.</summary>
internal sealed record RowSplit(int[] Train, int[] Validation, int[] Test)
{
    public static RowSplit Of(RowPart[] partOfRow)
    {
        int[] Rows(RowPart part) => [.. Arrays.Indices(partOfRow.Length).Where(row => partOfRow[row] == part)];
        return new(Rows(RowPart.Train), Rows(RowPart.Validation), Rows(RowPart.Test));
    }

    public int[][] Parts() => [Train, Validation, Test];
}

/// <summary>Under data splitting, the training rows that select and those that infer.</summary>
internal sealed record DividedRows(int[] Selecting, int[] Inferring);

/// <summary>The names by which each row belongs with others. They key every random split.</summary>
/// <param name="Subjects">Each row's subject.</param>
/// <param name="Groups">What a split must keep whole, if not just subjects.</param>
/// <param name="Clusters">Whose errors may be alike.</param>
internal sealed record RowUnits(string[] Subjects, string[]? Groups, string[]? Clusters)
{
    /// <summary>Each row's fold, where a column gives it.</summary>
    public string[]? Folds { get; init; }

    /// <summary>What stays whole when the training rows are divided again.</summary>
    public string[] Whole => Groups ?? Clusters ?? Subjects;
}

/// <summary>The first step: puts each subject in one part, the same for every task.</summary>
internal static class SplitStep
{
    public static RowSplit Draw(RowUnits units, SplitSettings shares, long seed)
    {
        double[] inOrder = [shares.Train, shares.Validation, shares.Test];
        var parts = SubjectSplit.Assign(units.Groups ?? units.Subjects, inOrder, seed, "split");
        return RowSplit.Of(Array.ConvertAll(parts, part => (RowPart)part));
    }

    /// <summary>Divides the training rows, so that the given share of them selects.</summary>
    public static DividedRows Divide(RowUnits units, int[] train, double share, long seed)
    {
        var whole = units.Whole.At(train);
        var parts = SubjectSplit.Assign(whole, [share, 1 - share], seed, "data splitting");
        return new([.. train.Where((_, i) => parts[i] == 0)], [.. train.Where((_, i) => parts[i] == 1)]);
    }

    /// <summary>Warns if the rows of a cluster lie in more than one part.</summary>
    public static IEnumerable<Notice> SeparatedClusters(RowUnits units, int[][] parts, string splitName)
    {
        if (units.Clusters is not { } clusters)
            yield break;
        var partsOfCluster = parts.SelectMany(rows => clusters.At(rows).Distinct()).CountBy(cluster => cluster);
        var separated = partsOfCluster.Count(cluster => cluster.Value > 1);
        if (separated > 0)
        {
            yield return Notice.Warning("split-separates-clusters",
                $"{splitName} puts the rows of {Wording.Count(separated, "cluster")} in different parts, so the " +
                "parts are not independent: scores may flatter the model, and intervals may be too short. " +
                "Set split.group_by to the cluster's column, or give each cluster one part.");
        }
    }
}
