namespace MtlSi.Statistics.Families;

/// <summary>A count, with the log link. Simulated counts are negative binomial.</summary>
internal sealed record PoissonFamily : GeneralizedFamily
{
    // Past this mean the chance of a count of 0 could underflow, and a rounded lognormal stands in.
    private const double LargeMean = 500;

    public override string Name => "poisson";

    public override string Noun => "count";

    public override string Regression => "Poisson regression, reported as rate ratios,";

    public override EffectScale Scale => new("rate ratio", IsRatio: true);

    public override bool CanBeOverdispersed => true;

    public override string Requirement => "counts in whole numbers from 0";

    public override bool Admits(double value) => value >= 0 && double.IsInteger(value);

    public override double Mean(double eta) => Math.Exp(eta);

    public override double Weight(double eta) => Math.Exp(eta);

    public override double Eta(double mean) => Math.Log(mean);

    public override double Cumulant(double eta) => Math.Exp(eta);

    public override double Deviance(double observed, double mean) =>
        2 * (Divergence(observed, mean) - (observed - mean));

    public override double Events(Response response) => response.Values.Sum();

    public override double EventRows(Response response) => response.Values.Count(count => count > 0);

    public override double Simulate(double mean, double dispersion, double error)
    {
        if (mean > LargeMean)
        {
            var varianceOfLog = Math.Log(1 + (1 / mean) + dispersion);
            return Math.Round(mean * Math.Exp((Math.Sqrt(varianceOfLog) * error) - (varianceOfLog / 2)));
        }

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
}
