namespace MtlSi.Statistics.Families;

/// <summary>Ordered levels, in the proportional-odds model of McCullagh (1980). A positive slope raises them.</summary>
internal sealed record OrdinalFamily : RankedFamily
{
    /// <summary>Each level costs a column of work. A response with more is a measurement.</summary>
    public const int MostLevels = 100;

    // Those of a study, which are equally likely where there is no signal.
    private const int StudyLevels = 5;

    public override string Name => "ordinal";

    public override string Noun => "ordered response";

    public override string Regression => "proportional-odds regression, reported as odds ratios,";

    public override EffectScale Scale => new("odds ratio", IsRatio: true);

    public override bool HasLevels => true;

    public override SlopeLikelihood Likelihood(Matrix columns, Response response, double[] caseWeights) =>
        new CumulativeLogit(columns, Counts(response, caseWeights), response.Offset);

    /// <summary>The rows outside the commonest level.</summary>
    public override double Events(Response response) =>
        response.Values.Length - response.Values.CountBy(value => value).Max(level => level.Value);

    public override string? AllAlike(double value, int rows) => rows > 1 ? "stays at one level" : null;

    public override (double Eta, double Weight) Baseline(double? mean) => (0, (1 - Math.Pow(StudyLevels, -2)) / 3);

    public override ResponseLaw StudyLaw(double[] eta, double? mean, double dispersion, double[]? offset = null)
    {
        double[] levels = [.. Enumerable.Range(1, StudyLevels).Select(level => (double)level)];
        var cuts = Array.ConvertAll(levels[..^1], level => Math.Log(level / (StudyLevels - level)));
        return new OrdinalLaw(new(levels, cuts), eta, offset);
    }

    protected override (Intercepts Intercepts, double[] Residuals) InterceptsAt(
        Response response, double[] eta, double[] caseWeights, string task)
    {
        var known = response.WithOffset(eta);
        var alone = new CumulativeLogit(Matrix.Zeros(eta.Length, 0), Counts(response, caseWeights), known);
        var thresholds = new Thresholds(LevelsOf(response), alone.Solve(isCorrected: false, task));
        return (thresholds, thresholds.Residuals(response, known));
    }

    protected override ResponseLaw LawOf(Response observed, double[] eta, Intercepts intercepts) =>
        new OrdinalLaw((Thresholds)intercepts, eta, observed.Offset);

    // A level that no row has gets no threshold.
    private static double[] LevelsOf(Response response) => [.. response.Values.Distinct().Order()];

    private static Matrix Counts(Response response, double[] caseWeights)
    {
        if (response is ExpectedLevels expected)
            return Matrices.ScaleRows(expected.Chances, caseWeights);
        var levels = LevelsOf(response);
        return Matrix.Create(
            caseWeights.Length, levels.Length, (i, j) => response.Values[i] == levels[j] ? caseWeights[i] : 0);
    }
}
