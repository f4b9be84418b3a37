using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>Gaussian predictors, held row by row.</summary>
internal static class SimulatedPredictors
{
    /// <summary>Fills rows of p with centred unit columns that correlate at correlation^|i - j|.</summary>
    public static void Fill(Span<double> values, int p, double correlation, KeyedRandom random)
    {
        random.FillNormal(values);
        if (correlation != 0)
            Chain(values, p, correlation);
        Centre(values, p);
        Normalize(values, p);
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
        var scales = Array.ConvertAll(squares, square => 1 / Math.Sqrt(square));
        for (var start = 0; start < values.Length; start += p)
            Arrays.MultiplyBy(values.Slice(start, p), scales);
    }
}
