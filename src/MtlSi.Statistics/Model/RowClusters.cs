namespace MtlSi.Statistics.Model;

/// <summary>The clusters of a design's rows.</summary>
internal sealed class RowClusters
{
    // The rows, cluster by cluster, and where each cluster's begin.
    private readonly int[] grouped;
    private readonly int[] starts;

    private RowClusters(int[] labels)
    {
        Labels = labels;
        OfRow = Arrays.Number(labels);
        Count = labels is [] ? 0 : OfRow.Max() + 1;
        starts = new int[Count + 1];
        foreach (var cluster in OfRow)
            starts[cluster + 1]++;
        for (var cluster = 0; cluster < Count; cluster++)
            starts[cluster + 1] += starts[cluster];

        grouped = new int[labels.Length];
        int[] next = [.. starts];
        for (var row = 0; row < labels.Length; row++)
            grouped[next[OfRow[row]]++] = row;
        NonSingletons = [.. Arrays.Indices(Count).Where(g => RowsOf(g).Length > 1).Select(g => RowsOf(g).ToArray())];
    }

    /// <summary>Each row's cluster, by the number that it has in every design.</summary>
    public int[] Labels { get; }

    /// <summary>Each row's cluster, numbered from 0 within this design.</summary>
    public int[] OfRow { get; }

    /// <summary>The number of clusters in this design.</summary>
    public int Count { get; }

    /// <summary>The rows of each cluster that has more than one.</summary>
    public int[][] NonSingletons { get; }

    public static RowClusters Of(int[] labels) => new(labels);

    /// <param name="cluster">By its number within this design.</param>
    public ReadOnlySpan<int> RowsOf(int cluster) => grouped.AsSpan(starts[cluster]..starts[cluster + 1]);

    /// <summary>The rows of each cluster, by its label.</summary>
    public Dictionary<int, int[]> Members() =>
        Arrays.Indices(Count).ToDictionary(cluster => Labels[RowsOf(cluster)[0]], cluster => RowsOf(cluster).ToArray());
}
