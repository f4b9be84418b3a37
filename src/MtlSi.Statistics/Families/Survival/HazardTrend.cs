namespace MtlSi.Statistics.Families;

/// <summary>
/// The score test of Grambsch and Therneau (1994) of whether a log hazard ratio changes linearly with the share of the
/// events that have happened.
/// </summary>
/// <param name="Change">Its estimate, from the first event to the last, for one unit of the column.</param>
/// <param name="StandardError">The model's, on the effective number of rows.</param>
internal sealed record HazardTrend(double Change, double StandardError)
{
    public double PValue => 2 * Normal.Cdf(-Math.Abs(Change) / StandardError);

    /// <param name="model">D.</param>
    /// <param name="response">On its rows.</param>
    /// <param name="fit">On D.</param>
    /// <param name="tested">Columns that D spans, as they were given.</param>
    public static HazardTrend[] Of(IModelColumns model, SurvivalResponse response, FamilyFit fit, Matrix tested)
    {
        var weights = model.Observations.CaseWeights;
        var sets = new EfronRiskSets(response, weights);
        var at = new Hazards(sets, response.WithOffset(Products.Multiply(model.Columns, fit.Coefficients)), weights);
        double[] times = [.. sets.TimesOfSlots().Order()];
        double Share(double time) =>
            (Arrays.CountUpTo(times, time) + Arrays.CountUpTo(times, Math.BitDecrement(time))) / (2.0 * times.Length);
        var shares = Array.ConvertAll(sets.TimesOfSlots(), Share);

        var x = Matrices.SideBySide(model.Columns, tested);
        var means = at.Means(x);
        var scores = Products.TransposeMultiply(x, Array.ConvertAll(response.Times, Share).Times(sets.EventsOfRows))
            .Minus(Products.TransposeMultiply(means, shares.Times(sets.EventsOfSlots)));
        var (cross, own) = (at.Information(x, means, shares), at.Information(x, means, shares.Times(shares)));
        var ofFit = fit.Space.RowWeightsOnQ(Products.TransposeMultiply(model.Columns, at.Residuals));

        HazardTrend OfColumn(int j)
        {
            var shared = fit.Space.RowWeightsOnQ(cross.Row(j)[..model.Columns.Columns].ToArray());
            var information = own[j, j] - Arrays.SumOfSquares(shared);
            var variance = model.Observations.Count / model.Observations.EffectiveCount / information;
            return new((scores[j] - Vectors.Dot(shared, ofFit)) / information, Math.Sqrt(variance));
        }

        return [.. Enumerable.Range(model.Columns.Columns, tested.Columns).Select(OfColumn)];
    }
}
