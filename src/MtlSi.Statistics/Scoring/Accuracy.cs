namespace MtlSi.Statistics.Scoring;

/// <summary>A score with its confidence limits. NaN marks what does not exist.</summary>
internal readonly record struct Ranged(double Value, double Lower, double Upper)
{
    public static Ranged None => new(double.NaN, double.NaN, double.NaN);
}

/// <summary>One pass over a task's held-out rows: each fold's forecast, and the rows that they are for.</summary>
internal sealed record Pass(Forecast[] Folds)
{
    public int[] Rows { get; init; } = [.. Folds.SelectMany(fold => fold.Rows.Positions)];
}

/// <summary>How well a task's held-out rows are predicted. See <see cref="Measures"/>.</summary>
internal sealed record Accuracy(Ranged Mse, Ranged R, Ranged Auc, Ranged Deviance)
{
    // Each row is predicted, and also helps to predict the others. Where the signal is weak, that doubles the variance
    // of a score of least squares, and selecting adds to it.
    private const double TrainsAndTests = 3;

    public static Accuracy None { get; } = new(Ranged.None, Ranged.None, Ranged.None, Ranged.None);

    public Ranged R2 { get; init; } = Ranged.None;

    public Ranged R2Gain { get; init; } = Ranged.None;

    public Ranged PartialR2 { get; init; } = Ranged.None;

    public Ranged AucGain { get; init; } = Ranged.None;

    /// <summary>Set where the scores would be far other without one row.</summary>
    public DecidingRow? DecidingRow { get; init; }

    /// <summary>The scores of one forecast, with no limits.</summary>
    public static Accuracy OfOne(Forecast forecast)
    {
        static Ranged Bare(double? value) =>
            value is { } known && double.IsFinite(known) ? Ranged.None with { Value = known } : Ranged.None;
        if (forecast.Observed is [])
            return None;
        var (mse, r) = forecast.Score;
        var auc = Measures.Auc([forecast])?.Value;
        var deviance = Measures.Deviance([forecast]).Value;
        return new(Bare(mse), Bare(r), Bare(auc), Bare(deviance))
        {
            R2 = Bare(Measures.R2([forecast])?.Value),
            R2Gain = Bare(Measures.R2Gain([forecast])?.Value),
            PartialR2 = Bare(Measures.PartialR2([forecast])?.Value),
            AucGain = Bare(Measures.AucGain([forecast])?.Value),
            DecidingRow = DecidingRow.Of([forecast]),
        };
    }

    /// <summary>Means over the passes of a cross-validation, with limits that allow for who was sampled.</summary>
    /// <param name="passes">One or more.</param>
    /// <param name="clusterOfRow">For every row of the sample, numbered from 0.</param>
    /// <param name="level">The confidence level.</param>
    public static Accuracy Of(Pass[] passes, int[] clusterOfRow, double level)
    {
        // Numbered from 1, among those that have a row.
        var (numbers, clusters) = (new int[clusterOfRow.Length], 0);
        int Place(int row)
        {
            ref var number = ref numbers[clusterOfRow[row]];
            return number > 0 ? number : number = ++clusters;
        }

        var places = Array.ConvertAll(passes, pass => Array.ConvertAll(pass.Rows, Place));
        var quantile = clusters > 1 ? new Student(clusters - 1).UpperQuantile((1 - level) / 2) : double.NaN;

        Ranged Summarize(Func<Forecast[], Measure?> measureOf, double least, double most)
        {
            List<double> values = [];
            List<double> variances = [];
            foreach (var (pass, own) in passes.Zip(places))
            {
                if (measureOf(pass.Folds) is not { } measure || !double.IsFinite(measure.Value))
                    continue;
                var byCluster = new double[clusters + 1];
                for (var i = 0; i < own.Length; i++)
                    byCluster[own[i]] += measure.Influences[i];
                values.Add(measure.Value);
                variances.Add(Arrays.SumOfSquares(byCluster) * clusters / (clusters - 1));
            }

            if (values.Count == 0)
                return Ranged.None;
            var mean = values.Average();
            var halfWidth = quantile * Math.Sqrt(TrainsAndTests * variances.Average());
            return new(mean, Math.Max(least, mean - halfWidth), Math.Min(most, mean + halfWidth));
        }

        return new(
            Summarize(Measures.Mse, 0, double.PositiveInfinity),
            Summarize(Measures.R, -1, 1),
            Summarize(Measures.Auc, 0, 1),
            passes[0].Folds[0].Family.IsLinear ? Ranged.None : Summarize(Measures.Deviance, 0, double.PositiveInfinity))
        {
            R2 = Summarize(Measures.R2, double.NegativeInfinity, 1),
            R2Gain = Summarize(Measures.R2Gain, double.NegativeInfinity, double.PositiveInfinity),
            PartialR2 = Summarize(Measures.PartialR2, double.NegativeInfinity, 1),
            AucGain = Summarize(Measures.AucGain, -1, 1),
        };
    }
}
