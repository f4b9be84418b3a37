namespace MtlSi.Statistics.Inference;

/// <summary>
/// The threshold of each coefficient, from a weighted step-up rule after Benjamini and Hochberg (1995) that estimates
/// the number of nulls after Storey, Taylor and Siegmund (2004).
/// </summary>
internal static class WeightedSelection
{
    // Storey's lambda: p-values above it count the true nulls.
    private const double NullsFrom = 0.5;

    /// <summary>The chance that each would be selected with no effect. It is selected if its P is no larger.</summary>
    /// <param name="pValues">P, by predictor and then by task.</param>
    /// <param name="weights">w; 0 for a coefficient that takes no part.</param>
    /// <param name="rho">The tasks' correlation.</param>
    /// <param name="rate">q.</param>
    /// <param name="nulls">At most how many coefficients are 0.</param>
    public static double[][] Chances(double[][] pValues, double[][] weights, Matrix rho, double rate, double nulls)
    {
        // The least number of passing coefficients with which this one passes too.
        double Needed(double p, double w) => w > 0 && p <= rate ? p * nulls / (rate * w) : double.PositiveInfinity;
        var needed = pValues.Zip(weights, (p, w) => p.Zip(w, Needed).ToArray()).ToArray();
        double[] ascending = [.. needed.SelectMany(row => row).Order()];
        var passing = Enumerable.Range(1, ascending.Length).LastOrDefault(count => ascending[count - 1] <= count);

        // A threshold must not rise with the coefficient's own noise, which also moves its predictor in other tasks.
        double[] OfRow(double[] own, int j)
        {
            var passed = Array.FindAll(Arrays.Indices(own.Length), m => passing > 0 && needed[j][m] <= passing);
            double Others(int k) => passing - passed.Sum(m => Math.Min(1, 2 * Math.Abs(rho[k, m])));
            return [.. own.Select((w, k) => Math.Min(1, (1 + Others(k)) * w / nulls))];
        }

        return [.. weights.Select(OfRow)];
    }

    /// <summary>An estimate of their number, with a margin of about one standard error.</summary>
    public static double Nulls(double[][] pValues, double[][] weights, Matrix rho)
    {
        var all = weights.SelectMany((row, j) => row.Zip(pValues[j], (w, p) => (Weight: w, P: p)))
            .Where(one => one.Weight > 0).ToList();
        var squared = rho.Copy();
        Arrays.MultiplyBy(squared.Values, rho.Values);
        var variance = weights.Sum(row => Vectors.Dot(row, Products.Multiply(squared, row)));
        var above = all.Where(one => one.P > NullsFrom).Sum(one => one.Weight);
        var largest = all.Select(one => one.Weight).DefaultIfEmpty().Max();
        return Math.Min(all.Count, ((above + largest) / (1 - NullsFrom)) + Math.Sqrt(variance));
    }
}
