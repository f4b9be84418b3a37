namespace MtlSi.Statistics.Families;

/// <summary>A measurement, fitted by least squares.</summary>
internal sealed record GaussianFamily : ResponseFamily
{
    private const double UsualFloor = 0.6;

    public override string Name => "gaussian";

    public override string Noun => "measurement";

    public override string Regression => "least squares";

    public override EffectScale Scale => EffectScale.Difference;

    public override bool IsLinear => true;

    public override double Mean(double eta) => eta;

    public override FamilyFit Fit(IModelColumns model, Response response, string task, bool isCorrected)
    {
        // No target is the intercept, and centring saves the digits that a large offset would cost.
        var space = model.Space(rootWeights: null);
        var centred = model.Observations.Centred(response.Values);
        var onQ = space.Q.Coordinates(centred);
        return new(space.OnModel(onQ), space, centred.Minus(space.Q.Combine(onQ)), model.Observations.Roots);
    }

    public override double ErrorFloor(Response response, double freedom) =>
        IsMostlyOneValue(response.Values) ? 1 : UsualFloor;

    public override string? AllAlike(double value, int rows) => rows > 1 ? base.AllAlike(value, rows) : null;

    public override (double Eta, double Weight) Baseline(double? mean) => (0, 1);

    public override double Simulate(double mean, double dispersion, double error) => mean + error;

    // Boyer and Moore's vote: if over half of the rows have one value, it is the one left leading.
    private static bool IsMostlyOneValue(double[] values)
    {
        var (leader, lead) = (0.0, 0);
        foreach (var value in values)
            (leader, lead) = lead == 0 ? (value, 1) : (leader, lead + (value == leader ? 1 : -1));
        return 2 * values.AsSpan().Count(leader) > values.Length;
    }
}
