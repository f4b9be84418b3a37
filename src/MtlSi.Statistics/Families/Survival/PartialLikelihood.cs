namespace MtlSi.Statistics.Families;

/// <summary>The likelihood of Cox (1972). No step costs more than rows x columns^2.</summary>
internal sealed class PartialLikelihood(Matrix columns, Response response, RiskSets sets, double[] caseWeights)
    : SlopeLikelihood(columns)
{
    // Far beyond any real effect. The squares of the risks would soon overflow.
    protected override double WidestRange => 250;

    public override double LogLikelihood(double[] parameters)
    {
        var at = At(parameters);
        var ofSlots = Vectors.Dot(sets.EventsOfSlots, Array.ConvertAll(at.Totals, Math.Log));
        return Vectors.Dot(sets.EventsOfRows, at.Eta) - ofSlots;
    }

    public override RowScores Rows(double[] parameters)
    {
        var at = At(parameters);
        var means = at.Means(Columns);
        var spreads = at.Spreads(Columns, means);
        var scores = Matrices.ScaleRows(Columns, sets.EventsOfRows);
        Vectors.AddScaled(scores.Values, -1, sets.OverEvents(means).Values);
        Vectors.AddScaled(scores.Values, -1, spreads.Values);
        return new(at.Information(Columns, means), scores, at.Expected, at.Residuals, spreads);
    }

    public override double[]? TryScores(double[] parameters) =>
        Products.TransposeMultiply(Columns, At(parameters).Residuals);

    public override (double[] Scores, Cholesky Information)? TryScoring(double[] parameters, bool isCorrected)
    {
        var at = At(parameters);
        if (Cholesky.TryFactor(at.Information(Columns, at.Means(Columns))) is not { } information)
            return null;
        var residuals = at.Residuals;
        if (isCorrected)
        {
            var whitened = Products.MultiplyTransposed(Columns, information.InverseLower());
            var (ofDeterminant, ofTimeAtRisk) = CoxBias.AddedEvents((EfronRiskSets)sets, at, whitened);

            // A bias goes with the square of a row's weight, which only the second part has already.
            residuals = residuals.Plus(AsTheirRowsCount(ofDeterminant, at)).Plus(ofTimeAtRisk);
        }

        return (Products.TransposeMultiply(Columns, residuals), information);
    }

    // Added events would swamp a group whose weights are small. In each stratum they must still sum to 0.
    private double[] AsTheirRowsCount(double[] added, Hazards at)
    {
        if (!caseWeights.AsSpan().ContainsAnyExcept(1.0))
            return added;
        var weighted = added.Times(caseWeights);
        foreach (var stratum in Arrays.Indices(added.Length).GroupBy(((SurvivalResponse)response).StratumOf))
        {
            var expected = stratum.Sum(row => at.Expected[row]);
            var excess = expected > 0 ? stratum.Sum(row => weighted[row] - added[row]) / expected : 0;
            foreach (var row in stratum)
                weighted[row] -= excess * at.Expected[row];
        }

        return weighted;
    }

    private Hazards At(double[] parameters) => new(sets, response.WithOffset(Eta(parameters)), caseWeights);
}
