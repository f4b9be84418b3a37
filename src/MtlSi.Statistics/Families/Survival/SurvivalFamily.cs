namespace MtlSi.Statistics.Families;

/// <summary>The time to an event, in Cox's model of proportional hazards.</summary>
internal sealed record SurvivalFamily : RankedFamily
{
    // The rows of a smaller stratum share their scores, so that residuals taken row by row understate the variance.
    private const int SmallStratum = 20;
    private const double UsualEvents = 0.7;

    public override string Name => "survival";

    public override string Noun => "time to event";

    public override string Regression => "Cox regression, reported as hazard ratios,";

    public override EffectScale Scale => new("hazard ratio", IsRatio: true);

    public override bool HasTime => true;

    public override string Requirement => "is 0 or 1";

    public override bool Admits(double value) => value is 0 or 1;

    public override SlopeLikelihood Likelihood(Matrix columns, Response response, double[] caseWeights)
    {
        RiskSets sets = response is ExpectedSurvival expected
            ? new ExpectedRiskSets(expected, caseWeights)
            : new EfronRiskSets((SurvivalResponse)response, caseWeights);
        return new PartialLikelihood(columns, response, sets, caseWeights);
    }

    public override double ErrorFloor(Response response, double freedom) =>
        response is SurvivalResponse { Strata: { } strata } && strata.Length < SmallStratum * strata.Distinct().Count()
            ? 1
            : base.ErrorFloor(response, freedom);

    public override double Events(Response response) => response.Values.Sum();

    public override string? AllAlike(double value, int rows) => value == 0 ? "has no event" : null;

    /// <summary>Here the mean is the share of rows with an event.</summary>
    public override (double Eta, double Weight) Baseline(double? mean) => (0, mean ?? UsualEvents);

    public override ResponseLaw StudyLaw(double[] eta, double? mean, double dispersion, double[]? offset = null) =>
        SurvivalLaw.Exponential(eta, mean ?? UsualEvents, offset);

    protected override (Intercepts Intercepts, double[] Residuals) InterceptsAt(
        Response response, double[] eta, double[] caseWeights, string task)
    {
        var sets = new EfronRiskSets((SurvivalResponse)response, caseWeights);
        var at = new Hazards(sets, response.WithOffset(eta), caseWeights);
        return (sets.Cumulative(at.Baseline()), at.Residuals.Over(caseWeights));
    }

    protected override ResponseLaw LawOf(Response observed, double[] eta, Intercepts intercepts) =>
        SurvivalLaw.Like((SurvivalResponse)observed, eta, (BaselineHazards)intercepts);
}
