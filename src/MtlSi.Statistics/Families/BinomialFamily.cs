namespace MtlSi.Statistics.Families;

/// <summary>An event that happens or not, with the logistic link.</summary>
internal sealed record BinomialFamily : GeneralizedFamily
{
    public override string Name => "binomial";

    public override string Noun => "binary response";

    public override string Regression => "logistic regression, reported as odds ratios,";

    public override EffectScale Scale => new("odds ratio", IsRatio: true);

    public override bool HasEvent => true;

    public override string Requirement => "is 0 or 1";

    public override double AddedTrials => 1;

    public override bool Admits(double value) => value is 0 or 1;

    public override double Mean(double eta) => 1 / (1 + Math.Exp(-eta));

    public override double Weight(double eta)
    {
        var odds = Math.Exp(-Math.Abs(eta));
        return odds / ((1 + odds) * (1 + odds));
    }

    public override double Eta(double mean) => Math.Log(mean / (1 - mean));

    public override double Cumulant(double eta) => Math.Max(eta, 0) + Math.Log(1 + Math.Exp(-Math.Abs(eta)));

    public override double Deviance(double observed, double mean) =>
        2 * (Divergence(observed, mean) + Divergence(1 - observed, Math.Max(1 - mean, 1e-16)));

    public override double Events(Response response) =>
        Math.Min(response.Values.Sum(), response.Values.Sum(y => 1 - y));

    public override string? AllAlike(double value, int rows) =>
        value == 1 ? "has only events" : base.AllAlike(value, rows);

    public override double Simulate(double mean, double dispersion, double error) => Normal.Cdf(-error) < mean ? 1 : 0;
}
