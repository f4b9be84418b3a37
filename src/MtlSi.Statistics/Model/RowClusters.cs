namespace MtlSi.Statistics.Model;

/// <summary>The clusters of a design's rows.</summary>
/// <param name="Labels">Each row's cluster, by the number that it has in every design.</param>
/// <param name="OfRow">Each row's cluster, numbered from 0 within this design.</param>
/// <param name="Count">The number of clusters in this design.</param>
/// <param name="NonSingletons">The rows of each cluster that has more than one.</param>
internal sealed record RowClusters(int[] Labels, int[] OfRow, int Count, int[][] NonSingletons)
{
    /// <summary>The rows of each cluster, by its label.</summary>
    public Dictionary<int, int[]> Members() =>
        Arrays.Indices(Labels.Length).GroupBy(row => Labels[row])
            .ToDictionary(rows => rows.Key, rows => rows.ToArray());

    public static RowClusters Of(int[] labels)
    {
        var members = Arrays.Indices(labels.Length).GroupBy(row => labels[row], (_, rows) => rows.ToArray()).ToArray();
        return new(labels, Arrays.Number(labels), members.Length, Array.FindAll(members, rows => rows.Length > 1));
    }
}
