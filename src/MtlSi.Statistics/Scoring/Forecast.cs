namespace MtlSi.Statistics.Scoring;

/// <summary>One model's predictions of some held-out rows of a task.</summary>
/// <param name="Family">The task's.</param>
/// <param name="Observed">The responses. Those of a Gaussian task are adjusted for the covariates.</param>
/// <param name="Predicted">Their predicted means.</param>
/// <param name="Baseline">What the covariates alone predict.</param>
/// <param name="TrainingMeanSquare">The mean square of the adjusted training response.</param>
internal sealed record Forecast(
    ResponseFamily Family, double[] Observed, double[] Predicted, double[] Baseline, double TrainingMeanSquare)
{
    public Observations Rows
    {
        get => field ??= Observations.Independent(Observed.Length);
        init;
    }

    /// <summary>Set for a ranked family.</summary>
    public Ranking? Ranking { get; init; }

    /// <summary>The responses less their training mean. Null for a ranked family, and where it is not known.</summary>
    public double[]? Deviations { get; init; }

    /// <summary>
    /// Marks rows that share an offset which training could not know, such as a new site's; -1 for the others. The
    /// scores take it out of responses and predictions alike.
    /// </summary>
    public int[]? Groups { get; init; }

    /// <summary>Of a linear model, whose responses and predictions are both adjusted for the covariates.</summary>
    public static Forecast Linear(double[] observed, double[] predicted, double trainingMeanSquare) =>
        new(ResponseFamily.Gaussian, observed, predicted, new double[predicted.Length], trainingMeanSquare);

    /// <summary>
    /// From the linear predictors of the model, and of the covariates alone, both without the offsets. A ranked family
    /// has no mean, so there the score residuals under the covariates alone stand for the responses.
    /// </summary>
    public static Forecast OnLink(
        Response observed, double[] eta, double[] etaAlone, double trainingMeanSquare, RankedParts? ranked = null)
    {
        var family = observed.Family;
        double[] Means(double[] etas) => Array.ConvertAll(observed.WithOffset(etas), family.Mean);
        if (ranked is null)
            return new(family, observed.Values, Means(eta), Means(etaAlone), trainingMeanSquare);

        var residuals = family.Residuals(observed, etaAlone, ranked.BaselineIntercepts);
        var predicted = eta.Minus(etaAlone).Times(ranked.ResidualSlope);
        return new(family, residuals, predicted, new double[eta.Length], trainingMeanSquare)
        {
            Ranking = new(observed, observed.WithOffset(eta)) { EtaAlone = observed.WithOffset(etaAlone) },
        };
    }

    /// <summary>What the covariates leave of the responses.</summary>
    public double[] Left => WithinGroups(Observed.Minus(Baseline));

    /// <summary>What the predictors add to them.</summary>
    public double[] Added => WithinGroups(Predicted.Minus(Baseline));

    public double[] Errors => WithinGroups(Observed.Minus(Predicted));

    /// <summary>Of what the covariates leave.</summary>
    public Score Score => Score.Of(Rows, Added, Left, TrainingMeanSquare);

    public Forecast OfCovariatesAlone() =>
        this with { Predicted = Baseline, Ranking = Ranking is null ? null : Ranking with { Eta = Ranking.EtaAlone } };

    public Forecast OnRows(int[] rows) =>
        new(Family, Observed.At(rows), Predicted.At(rows), Baseline.At(rows), TrainingMeanSquare)
        {
            Rows = Rows.At(rows),
            Ranking = Ranking?.At(rows),
            Deviations = Deviations?.At(rows),
            Groups = Groups?.At(rows),
        };

    /// <summary>Less the mean of each of the <see cref="Groups"/>.</summary>
    public double[] WithinGroups(double[] values)
    {
        if (Groups is null)
            return values;
        double[] centred = [.. values];
        foreach (var group in Arrays.Indices(values.Length).Where(row => Groups[row] >= 0).GroupBy(row => Groups[row]))
        {
            int[] rows = [.. group];
            var mean = Rows.At(rows).Mean(values.At(rows));
            Array.ForEach(rows, row => centred[row] -= mean);
        }

        return centred;
    }
}

/// <summary>The responses of a ranked family, and the linear predictors that should put them in order.</summary>
internal sealed record Ranking(Response Observed, double[] Eta)
{
    /// <summary>Those of the covariates alone.</summary>
    public double[] EtaAlone { get; init; } = new double[Eta.Length];

    public Ranking At(int[] rows) => new(Observed.At(rows), Eta.At(rows)) { EtaAlone = EtaAlone.At(rows) };
}
