namespace MtlSi.Statistics.Blending;

/// <summary>
/// Carries a linear score to a family's link. The family is fitted on out-of-fold scores, since those of the training
/// rows are too good to be true.
/// </summary>
internal static class ScoreLink
{
    // Of the slope that a small score needs. Out-of-fold scores that are mostly noise would otherwise turn it round.
    private const double LeastShare = 0.5;

    /// <summary>What multiplies the score, and the covariates' part beside it.</summary>
    /// <param name="design">The training rows.</param>
    /// <param name="response">On those rows.</param>
    /// <param name="alone">Its model with the covariates alone.</param>
    /// <param name="scores">On those rows.</param>
    /// <param name="task">For a message.</param>
    public static (double Slope, LinkedFit Link) Fit(
        AdjustedDesign design, Response response, FamilyModel alone, double[] scores, string task)
    {
        var (rows, family) = (design.Observations, response.Family);

        // w. To first order, the linear predictor moves by the score over this.
        var weight = family.CanBeOverdispersed ? rows.Mean(response.Values) : rows.MeanSquare(alone.Residuals);
        var (model, slope) = (alone, weight > 0 ? 1 / weight : 0);
        var column = design.Basis.Residuals(rows.Scaled(scores));
        if (Vectors.Norm(column) is > 0 and var norm && weight > 0)
        {
            var columns = design.Basis.Beside(new(column.Length, 1, column.Times(1 / norm)));
            model = NullModel.Of(response, columns, rows, task);

            // The fitted slope is drawn towards that one, as if it were known to within its own size.
            var information = norm * norm / weight;
            var drawn = (slope + (information * model.Coefficients[^1] / norm)) / (1 + information);
            slope = Math.Max(drawn, LeastShare * slope);
        }

        var ranked = model.Intercepts is null
            ? null
            : new RankedParts(model.Intercepts, alone.Intercepts!, ResidualSlope: slope > 0 ? 1 / slope : 0);
        return (slope, new(family, model.Coefficients[..design.Basis.Columns], alone.Coefficients) { Ranked = ranked });
    }
}
