using MtlSi.Numerics;

namespace MtlSi.Statistics;

internal static class SimulatedPredictors
{
    /// <summary>
    /// Fills n rows of p with Gaussian columns that correlate at correlation^|i - j|, then centres them and gives them unit norm.
    /// </summary>
    public static void Fill(Span<double> values, int p, double correlation, KeyedRandom random)
    {
        random.FillNormal(values);
        var (n, fresh) = (values.Length / p, Math.Sqrt(1 - (correlation * correlation)));
        double[] means = new double[p], squares = new double[p];
        for (var i = 0; i < n; i++)
        {
            var row = values.Slice(i * p, p);
            for (var j = 1; j < p && correlation != 0; j++)
                row[j] = (correlation * row[j - 1]) + (fresh * row[j]);
            Vectors.AddScaled(means, 1.0 / n, row);
        }

        for (var i = 0; i < n; i++)
        {
            var row = values.Slice(i * p, p);
            Vectors.AddScaled(row, -1, means);
            for (var j = 0; j < p; j++)
                squares[j] += row[j] * row[j];
        }

        var scales = Array.ConvertAll(squares, square => 1 / Math.Sqrt(square));
        for (var i = 0; i < n; i++)
        {
            var row = values.Slice(i * p, p);
            for (var j = 0; j < p; j++)
                row[j] *= scales[j];
        }
    }
}
