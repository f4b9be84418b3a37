using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// Turns a standard normal error into a response of a family, by taking the same quantile. So correlated errors give
/// correlated responses, and each keeps its mean.
/// </summary>
internal static class SimulatedResponses
{
    // Past this mean the chance of a count of 0 could underflow, and a rounded lognormal stands in.
    private const double LargeMean = 500;

    /// <param name="family">The response's.</param>
    /// <param name="mean">Its mean.</param>
    /// <param name="dispersion">Counts are negative binomial, with variance mean + dispersion mean^2.</param>
    /// <param name="error">Standard normal, unless the family is Gaussian.</param>
    public static double Of(Family family, double mean, double dispersion, double error) => family switch
    {
        Family.Gaussian => mean + error,
        Family.Binomial => Normal.Cdf(-error) < mean ? 1 : 0,
        Family.Poisson => mean > LargeMean ? LargeCount(mean, dispersion, error) : Count(mean, dispersion, error),
    };

    private static double Count(double mean, double dispersion, double error)
    {
        var quantile = Normal.Cdf(error);
        var scale = 1 + (dispersion * mean);
        var chance = dispersion > 0 ? Math.Pow(scale, -1 / dispersion) : Math.Exp(-mean);
        var count = 0;
        for (var below = chance; below < quantile && chance > 0; below += chance)
        {
            chance *= mean * (1 + (dispersion * count)) / (scale * (count + 1));
            count++;
        }

        return count;
    }

    private static double LargeCount(double mean, double dispersion, double error)
    {
        var varianceOfLog = Math.Log(1 + (1 / mean) + dispersion);
        return Math.Round(mean * Math.Exp((Math.Sqrt(varianceOfLog) * error) - (varianceOfLog / 2)));
    }
}
