namespace MtlSi.Statistics.Simulation;

/// <summary>
/// Rows that were sampled in proportion to exp(tilt t), where t is their standardized mean error over the tasks. That
/// shifts normal errors, and the likelihood ratio is the weight that undoes it.
/// </summary>
/// <param name="tilts">Each row's. Where they follow a predictor, an unweighted fit gives it a false effect.</param>
/// <param name="correlation">Of a row's errors between tasks.</param>
internal sealed class InformativeSampling(double[] tilts, double correlation)
{
    /// <summary>From standard normal errors of the population (tasks x rows) to those of the sample.</summary>
    public double[][] Sampled(double[][] errors) =>
        Array.ConvertAll(errors, own => own.Plus(tilts, SdOfMean(errors.Length)));

    public double[] Weights(double[][] sampled)
    {
        double OfRow(double tilt, int row)
        {
            var standardized = sampled.Average(own => own[row]) / SdOfMean(sampled.Length);
            return Math.Exp((tilt * tilt / 2) - (tilt * standardized));
        }

        return [.. tilts.Select(OfRow)];
    }

    // It is also each task's correlation with t.
    private double SdOfMean(int tasks) => Math.Sqrt((1 + ((tasks - 1) * correlation)) / tasks);
}
