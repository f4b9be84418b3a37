using System.Numerics.Tensors;
using MtlSi.Numerics;

namespace MtlSi.Data;

internal static class Pearson
{
    /// <summary>
    /// The correlations between the rows of <paramref name="series"/>, which is overwritten. Time points that are
    /// missing in every region (censored volumes) are left out. A region that is flat, or has any other gap, gets NaN.
    /// </summary>
    public static (double[] Correlations, int TimePoints) Between(string place, Matrix series)
    {
        if (series.Values.AsSpan().IndexOfAny(double.PositiveInfinity, double.NegativeInfinity) is >= 0 and var at)
        {
            throw new InputException(
                $"{place}: region {(at / series.Columns) + 1} is infinite at time point " +
                $"{(at % series.Columns) + 1}; correct it, or make it NaN");
        }

        int[] kept = [.. Enumerable.Range(0, series.Columns)
            .Where(time => Enumerable.Range(0, series.Rows).Any(i => !double.IsNaN(series[i, time])))];
        series = kept.Length == series.Columns ? series : series.SelectColumns(kept);
        var result = Matrix.Zeros(series.Rows, series.Rows);
        if (kept.Length < 3)
        {
            Array.Fill(result.Values, double.NaN);
            return (result.Values, kept.Length);
        }

        for (var i = 0; i < series.Rows; i++)
        {
            var region = series.Row(i);
            var isFlat = !region.ContainsAnyExcept(region[0]);
            TensorPrimitives.Subtract(region, TensorPrimitives.Sum<double>(region) / region.Length, region);
            TensorPrimitives.Divide(region, isFlat ? double.NaN : TensorPrimitives.Norm<double>(region), region);
            for (var j = 0; j <= i; j++)
                result[i, j] = result[j, i] = Math.Clamp(TensorPrimitives.Dot<double>(region, series.Row(j)), -1, 1);
        }

        return (result.Values, kept.Length);
    }
}
