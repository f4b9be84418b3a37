namespace MtlSi.Statistics.Families;

/// <summary>A generalized linear model with its canonical link, fitted with the correction of Firth (1993).</summary>
internal abstract record GeneralizedFamily : ResponseFamily
{
    private const double UsualMean = 0.5;

    /// <summary>Under Firth's correction, the trials that each unit of leverage adds to a row.</summary>
    public virtual double AddedTrials => 0;

    /// <summary>w: the variance of the response, which is also the slope of the mean.</summary>
    public abstract double Weight(double eta);

    /// <summary>The eta of a mean.</summary>
    public abstract double Eta(double mean);

    /// <summary>A row's log likelihood is y eta less this.</summary>
    public abstract double Cumulant(double eta);

    /// <summary>sqrt(v w) for each row.</summary>
    public double[] RootWeights(double[] eta, double[] caseWeights) =>
        [.. eta.Zip(caseWeights, (own, weight) => Math.Sqrt(weight * Weight(own)))];

    public override FamilyFit Fit(IModelColumns model, Response response, string task, bool isCorrected)
    {
        var (d, y, v) = (model.Basis, response.Values, model.Observations.CaseWeights);
        var coefficients = GeneralizedFit.Solve(this, d, response, v, isCorrected, task);
        var eta = response.WithOffset(d.Combine(coefficients));
        var rootWeights = RootWeights(eta, v);
        double Residual(double root, int i) => root > 0 ? v[i] * (y[i] - Mean(eta[i])) / root : 0;
        FamilyFit fit = new(coefficients, model.Space(rootWeights), [.. rootWeights.Select(Residual)], rootWeights);
        return isCorrected ? fit with { Quick = new(this, fit, eta, y, v) } : fit;
    }

    public override double[] Coefficients(IModelColumns model, Response response, string task) =>
        GeneralizedFit.Solve(this, model.Basis, response, model.Observations.CaseWeights, isCorrected: true, task);

    public override double JointStatistic(
        IModelColumns model, Response response, FamilyFit fit, Matrix combinations, double wald, string task) =>
        new LikelihoodRatio(this, model, response, task).Statistic(fit, combinations);

    public override string? AllAlike(double value, int rows) =>
        value == 0 ? "has no event" : base.AllAlike(value, rows);

    public override (double Eta, double Weight) Baseline(double? mean) =>
        (Eta(mean ?? UsualMean), Weight(Eta(mean ?? UsualMean)));

    /// <summary>y log(y / mean), which is 0 at y = 0.</summary>
    protected static double Divergence(double y, double mean) =>
        y > 0 ? y * Math.Log(y / Math.Max(mean, double.Epsilon)) : 0;
}
