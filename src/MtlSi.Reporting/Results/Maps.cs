namespace MtlSi.Reporting.Results;

/// <summary>
/// The main method's estimates carried back to a connectome. Edge e joins regions <c>RegionA[e]</c> and
/// <c>RegionB[e]</c>.
/// </summary>
internal sealed record ConnectomeMap
{
    /// <summary>The name of the data source.</summary>
    public required string Source { get; init; }

    public required string[] Regions { get; init; }

    /// <summary>Each region's network, where the regions file names them.</summary>
    public required string[]? Networks { get; init; }

    /// <summary>Each region's x, y and z, where the regions file has them.</summary>
    public double[][]? Coordinates { get; init; }

    public required int[] RegionA { get; init; }

    public required int[] RegionB { get; init; }

    /// <summary>Each edge's place among the input columns.</summary>
    public int[] Columns { get; init; } = [];

    /// <summary>By task, in the order of <see cref="AnalysisResults.Tasks"/>, and then by edge.</summary>
    public required double[][] Estimates { get; init; }

    public NetworkMean[] NetworkMeans { get; init; } = [];

    /// <summary>For each network mean, Holm's adjustment over the pairs of its task.</summary>
    public double[] AdjustedPValues()
    {
        var means = NetworkMeans.Where(mean => !double.IsNaN(mean.Interval.PValue)).GroupBy(mean => mean.Task);
        var adjusted = means
            .SelectMany(task => task.Zip(Multiplicity.Holm([.. task.Select(mean => mean.Interval.PValue)])))
            .ToDictionary();
        return Array.ConvertAll(NetworkMeans, mean => adjusted.GetValueOrDefault(mean, double.NaN));
    }
}

/// <summary>The mean of a task's map over the edges between two networks.</summary>
internal sealed record NetworkMean(string NetworkA, string NetworkB, string Task, Interval Interval);

/// <summary>The main method's estimates on the input columns of a PCA, by task and then by column.</summary>
internal sealed record ColumnMap(string[] Columns, double[][] Estimates);
