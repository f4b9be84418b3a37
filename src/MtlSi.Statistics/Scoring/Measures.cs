namespace MtlSi.Statistics.Scoring;

/// <summary>A score, and how much each row adds to its error: its variance is that of the sum of these.</summary>
internal sealed record Measure(double Value, double[] Influences);

/// <summary>Scores of the forecasts of several folds together. Rows are in the order of the folds.</summary>
internal static class Measures
{
    // A fold whose training responses vary by less than this share of another's has only rounding error.
    private const double NoVariation = 1e-16;

    /// <summary>
    /// The mean squared error, over the mean square of each fold's adjusted training response. Null where one is 0.
    /// </summary>
    public static Measure? Mse(Forecast[] folds)
    {
        if (folds.Min(fold => fold.TrainingMeanSquare) <= NoVariation * folds.Max(fold => fold.TrainingMeanSquare))
            return null;

        double[] Scaled(Func<Forecast, double[]> of) =>
            Joined(folds, fold => Squares(of(fold)).Times(1 / fold.TrainingMeanSquare));
        var (errors, spreads) = (Scaled(fold => fold.Errors), Scaled(fold => fold.Left));

        // Rows that are far out raise the training mean square too, so the score varies as a ratio does.
        var rows = RowsOf(folds);
        return Ratio(rows, errors, spreads) with { Value = rows.Sum(errors) / rows.TotalWeight };
    }

    /// <summary>The correlation of prediction and response, after the covariates; 0 where either is constant.</summary>
    public static Measure R(Forecast[] folds)
    {
        var rows = RowsOf(folds);
        var x = UnitLength(rows, Joined(folds, fold => fold.Added));
        var y = UnitLength(rows, Joined(folds, fold => fold.Left));
        var r = Vectors.Dot(x, y);
        return new(r, x.Times(y).Plus(Squares(x).Plus(Squares(y)), -r / 2));
    }

    /// <summary>The share of the variance about the training mean that the whole model explains.</summary>
    public static Measure? R2(Forecast[] folds) => Explained(folds, Deviations, of: Deviations);

    /// <summary>That, less the share which the covariates explain alone.</summary>
    public static Measure? R2Gain(Forecast[] folds) => Explained(folds, fold => fold.Left, of: Deviations);

    /// <summary>The share of what the covariates leave that the predictors explain.</summary>
    public static Measure? PartialR2(Forecast[] folds) => Explained(folds, fold => fold.Left, of: fold => fold.Left);

    /// <summary>The <see cref="Auc"/>, less that of the covariates alone.</summary>
    public static Measure? AucGain(Forecast[] folds) =>
        (Auc(folds), Auc(Array.ConvertAll(folds, fold => fold.OfCovariatesAlone()))) is ({ } whole, { } alone)
            ? new(whole.Value - alone.Value, whole.Influences.Minus(alone.Influences))
            : null;

    /// <summary>The deviance, over that of the covariates alone. NaN for a family that has none.</summary>
    public static Measure Deviance(Forecast[] folds) => Ratio(
        RowsOf(folds),
        EachRow(folds, (fold, i) => fold.Family.Deviance(fold.Observed[i], fold.Predicted[i])),
        EachRow(folds, (fold, i) => fold.Family.Deviance(fold.Observed[i], fold.Baseline[i])));

    /// <summary>
    /// The chance that an event is given a higher probability than a non-event, or for a ranked family its
    /// concordance. Only rows of one fold are compared, since the folds' models differ. Null if none has a pair.
    /// </summary>
    public static Measure? Auc(Forecast[] folds)
    {
        if (folds[0] is { Family.HasEvent: false, Ranking: null })
            return null;
        var counts = Array.ConvertAll(folds, fold => PairCounts.Of(
            fold.Ranking ?? new(new(fold.Family, fold.Observed), fold.Predicted), fold.Rows.CaseWeights));
        double[] pairs = [.. counts.SelectMany(fold => fold.All)];
        if (pairs.Sum() == 0)
            return null;

        // Each pair has been counted at both of its rows.
        var share = Ratio(RowsOf(folds), [.. counts.SelectMany(fold => fold.Right)], pairs);
        return share with { Influences = share.Influences.Times(2) };
    }

    private static double[] Deviations(Forecast fold) => fold.WithinGroups(fold.Deviations!);

    // How much smaller the squared errors are than those before, as a share of other squares.
    private static Measure? Explained(Forecast[] folds, Func<Forecast, double[]> before, Func<Forecast, double[]> of)
    {
        double[] Squared(Func<Forecast, double[]> values) => Squares(Joined(folds, values));
        return folds.Any(fold => fold.Deviations is null)
            ? null
            : Ratio(RowsOf(folds), Squared(before).Minus(Squared(fold => fold.Errors)), Squared(of));
    }

    private static double[] Squares(double[] values) => values.Times(values);

    private static Observations RowsOf(Forecast[] folds) =>
        Observations.Stacked(Array.ConvertAll(folds, fold => fold.Rows));

    private static double[] EachRow(Forecast[] folds, Func<Forecast, int, double> valueOf) =>
        Joined(folds, fold => Array.ConvertAll(Arrays.Indices(fold.Observed.Length), i => valueOf(fold, i)));

    private static double[] Joined(Forecast[] folds, Func<Forecast, double[]> of) => [.. folds.SelectMany(of)];

    private static Measure Ratio(Observations rows, double[] numerators, double[] denominators)
    {
        var total = rows.Sum(denominators);
        var ratio = rows.Sum(numerators) / total;
        return new(ratio, rows.Weighted(numerators.Plus(denominators, -ratio).Times(1 / total)));
    }

    private static double[] UnitLength(Observations rows, double[] values)
    {
        var centred = rows.Centred(values);
        var norm = Vectors.Norm(centred);
        return norm > 0 ? centred.Times(1 / norm) : centred;
    }
}
