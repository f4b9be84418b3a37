namespace MtlSi.Statistics.Simulation;

internal enum CorrelationStructure
{
    /// <summary>Predictors i and j correlate at the correlation to the power |i - j|.</summary>
    Chain,

    /// <summary>All predictors correlate alike.</summary>
    Common,
}

/// <summary>How a study's predictors are drawn.</summary>
internal sealed record PredictorShape(double Correlation)
{
    public CorrelationStructure Structure { get; init; }

    /// <summary>Each run of this many rows is a cluster.</summary>
    public int ClusterSize { get; init; } = 1;

    public double ClusterCorrelation { get; init; }

    /// <summary>If set, each predictor is an indicator that about this share of the rows have.</summary>
    public double? IndicatorShare { get; init; }

    /// <summary>If set, this share of the predictors vary only between clusters, and the rest only within.</summary>
    public double? BetweenShare { get; init; }

    public SimulatedFactor? Factor { get; init; }
}

/// <summary>Predictors from Gaussian draws, held row by row.</summary>
internal static class SimulatedPredictors
{
    /// <summary>Fills rows of p with centred unit columns.</summary>
    public static void Fill(Span<double> values, int p, PredictorShape shape, KeyedRandom random)
    {
        random.FillNormal(values);
        if (shape.ClusterCorrelation > 0)
            ShareInClusters(values, p, shape, random);
        if (shape is { Correlation: not 0, Structure: CorrelationStructure.Chain })
            Chain(values, p, shape.Correlation);
        if (shape is { Correlation: not 0, Structure: CorrelationStructure.Common })
            ShareInRows(values, p, shape.Correlation, random);
        if (shape.BetweenShare is { } between)
            Separate(values, p, shape.ClusterSize, (int)Math.Round(between * p));
        if (shape.IndicatorShare is { } share)
            Dichotomize(values, threshold: -Normal.Quantile(share));
        shape.Factor?.Fill(values, p, random);
        Centre(values, p);
        Normalize(values, p);
    }

    /// <summary>Loses a random share of the cells, and fills each with the mean of what its column has left.</summary>
    public static void Impute(Span<double> values, int p, double share, KeyedRandom random)
    {
        var isLost = new bool[values.Length];
        var sums = new double[p];
        var counts = new int[p];
        for (var cell = 0; cell < values.Length; cell++)
        {
            isLost[cell] = random.NextUniform() < share;
            sums[cell % p] += isLost[cell] ? 0 : values[cell];
            counts[cell % p] += isLost[cell] ? 0 : 1;
        }

        for (var cell = 0; cell < values.Length; cell++)
        {
            if (isLost[cell])
                values[cell] = sums[cell % p] / Math.Max(1, counts[cell % p]);
        }
    }

    private static void ShareInClusters(Span<double> values, int p, PredictorShape shape, KeyedRandom random)
    {
        var shared = new double[p];
        for (var row = 0; row < values.Length / p; row++)
        {
            if (row % shape.ClusterSize == 0)
                random.FillNormal(shared);
            SimulatedErrors.Mix(values.Slice(row * p, p), shared, shape.ClusterCorrelation);
        }
    }

    // The first predictors take their cluster's first row, and the others lose their cluster's mean.
    private static void Separate(Span<double> values, int p, int clusterSize, int between)
    {
        for (var start = 0; start < values.Length; start += clusterSize * p)
        {
            var cluster = values.Slice(start, Math.Min(clusterSize * p, values.Length - start));
            var shared = cluster[..between].ToArray();
            Centre(cluster, p);
            for (var row = 0; row < cluster.Length; row += p)
                shared.CopyTo(cluster[row..]);
        }
    }

    private static void ShareInRows(Span<double> values, int p, double correlation, KeyedRandom random)
    {
        for (var start = 0; start < values.Length; start += p)
            SimulatedErrors.Mix(values.Slice(start, p), Arrays.Filled(p, random.NextNormal()), correlation);
    }

    private static void Dichotomize(Span<double> values, double threshold)
    {
        foreach (ref var value in values)
            value = value > threshold ? 1 : 0;
    }

    private static void Chain(Span<double> values, int p, double correlation)
    {
        var fresh = Math.Sqrt(1 - (correlation * correlation));
        for (var start = 0; start < values.Length; start += p)
        {
            var row = values.Slice(start, p);
            for (var j = 1; j < p; j++)
                row[j] = (correlation * row[j - 1]) + (fresh * row[j]);
        }
    }

    private static void Centre(Span<double> values, int p)
    {
        var n = values.Length / p;
        var means = new double[p];
        for (var start = 0; start < values.Length; start += p)
            Vectors.AddScaled(means, 1.0 / n, values.Slice(start, p));
        for (var start = 0; start < values.Length; start += p)
            Vectors.AddScaled(values.Slice(start, p), -1, means);
    }

    private static void Normalize(Span<double> values, int p)
    {
        var squares = new double[p];
        for (var start = 0; start < values.Length; start += p)
            Arrays.AddSquares(squares, 1, values.Slice(start, p));
        var scales = Array.ConvertAll(squares, square => square > 0 ? 1 / Math.Sqrt(square) : 0);
        for (var start = 0; start < values.Length; start += p)
            Arrays.MultiplyBy(values.Slice(start, p), scales);
    }
}
