namespace MtlSi.Statistics;

/// <summary>A family other than the Gaussian, with its canonical link from eta to the mean.</summary>
internal abstract class Link
{
    private static readonly Link Logistic = new LogisticLink();
    private static readonly Link LogLinear = new LogLink();

    /// <summary>Under Firth's correction, the trials that each unit of leverage adds to a row.</summary>
    public abstract double AddedTrials { get; }

    /// <summary>Null for the Gaussian family.</summary>
    public static Link? Of(Family family) => family switch
    {
        Family.Gaussian => null,
        Family.Binomial => Logistic,
        Family.Poisson => LogLinear,
    };

    /// <summary>mu.</summary>
    public abstract double Mean(double eta);

    /// <summary>w: the variance of the response, which is also the slope of the mean.</summary>
    public abstract double Weight(double eta);

    /// <summary>The eta of a mean.</summary>
    public abstract double Eta(double mean);

    /// <summary>A row's log likelihood is y eta less this.</summary>
    public abstract double Cumulant(double eta);

    /// <summary>Twice the log likelihood that a mean loses against a perfect fit.</summary>
    public abstract double Deviance(double observed, double mean);

    /// <summary>What limits how many coefficients the responses can support.</summary>
    public abstract double Events(double[] responses);

    // y log(y / mean), which is 0 at y = 0.
    private static double Divergence(double y, double mean) =>
        y > 0 ? y * Math.Log(y / Math.Max(mean, double.Epsilon)) : 0;

    private sealed class LogisticLink : Link
    {
        public override double AddedTrials => 1;

        public override double Mean(double eta) => 1 / (1 + Math.Exp(-eta));

        public override double Weight(double eta) => Mean(eta) * Mean(-eta);

        public override double Eta(double mean) => Math.Log(mean / (1 - mean));

        public override double Cumulant(double eta) => Math.Max(eta, 0) + Math.Log(1 + Math.Exp(-Math.Abs(eta)));

        public override double Deviance(double observed, double mean) =>
            2 * (Divergence(observed, mean) + Divergence(1 - observed, Math.Max(1 - mean, 1e-16)));

        public override double Events(double[] responses) => Math.Min(responses.Sum(), responses.Sum(y => 1 - y));
    }

    private sealed class LogLink : Link
    {
        public override double AddedTrials => 0;

        public override double Mean(double eta) => Math.Exp(eta);

        public override double Weight(double eta) => Math.Exp(eta);

        public override double Eta(double mean) => Math.Log(mean);

        public override double Cumulant(double eta) => Math.Exp(eta);

        public override double Deviance(double observed, double mean) =>
            2 * (Divergence(observed, mean) - (observed - mean));

        public override double Events(double[] responses) => responses.Sum();
    }
}
