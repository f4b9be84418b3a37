namespace MtlSi.Statistics.Preprocessing;

/// <summary>The subjects that two designs share. It depends on no response, so replications share it.</summary>
internal sealed class DesignOverlap
{
    // With less expected residual in common than this, the residuals say nothing of the errors' correlation.
    private const double LeastCommonFreedom = 1e-8;

    private readonly AdjustedDesign first;
    private readonly AdjustedDesign second;
    private readonly Lazy<double> correlationFactor;

    public DesignOverlap(AdjustedDesign first, AdjustedDesign second)
    {
        this.first = first;
        this.second = second;
        var shared = SharedRows.Of(first.Observations.Subjects, second.Observations.Subjects);
        FirstRows = [.. shared.Select(pair => pair.First)];
        SecondRows = [.. shared.Select(pair => pair.Second)];
        correlationFactor = new(Factor);
    }

    /// <summary>Where the shared subjects stand among the first design's rows.</summary>
    public int[] FirstRows { get; }

    public int[] SecondRows { get; }

    /// <summary>
    /// The full models' residuals come from different projections, and so correlate less than the errors do. This
    /// undoes that: sqrt(a_k a_l) / (a_k + a_l - m + |Q_k'Q_l|^2), on the m shared rows, with a_k = m - |Q_k|^2.
    /// </summary>
    public double CorrelationFactor => correlationFactor.Value;

    /// <summary>|Q_k'Q_l|^2 as it is defined.</summary>
    public double SquaredOverlap() => first.FullModel!.Hat.Basis.SelectRows(FirstRows)
        .SquaredOverlap(second.FullModel!.Hat.Basis.SelectRows(SecondRows));

    /// <summary>
    /// The same from the few rows that only one design has, or null where that does not hold or pay. For one set of d
    /// columns it is d, less those rows' leverages, plus the sum of H_k H_l over the pairs of a row of each design.
    /// </summary>
    public double? TryOverlapFromOthers()
    {
        var onlyFirst = Arrays.Others(FirstRows, first.Rows.Length);
        var onlySecond = Arrays.Others(SecondRows, second.Rows.Length);
        var columns = first.Basis.Columns + first.Design.Predictors;
        var areFew = 2.0 * onlyFirst.Length * onlySecond.Length < (double)FirstRows.Length * columns;
        var areSameRows = first.Rows.At(FirstRows).SequenceEqual(second.Rows.At(SecondRows));
        if (!areFew || !areSameRows || !Terms(first).SequenceEqual(Terms(second)))
            return null;
        if ((first.HatExtension, second.HatExtension) is not ({ } firstHat, { } secondHat))
            return null;

        var ofFirst = firstHat.Entries(onlyFirst, second.Rows.At(onlySecond));
        var ofSecond = secondHat.Entries(onlySecond, first.Rows.At(onlyFirst));
        return columns - first.FullModel!.Hat.Leverages.At(onlyFirst).Sum()
            - second.FullModel!.Hat.Leverages.At(onlySecond).Sum()
            + Vectors.Dot(ofFirst.Values, ofSecond.Transpose().Values);
    }

    private static IEnumerable<(int Covariate, string? Level)> Terms(AdjustedDesign design) =>
        design.Covariates.Terms.Select(term => (term.Covariate, term.Level));

    private double Factor()
    {
        var shared = FirstRows.Length;
        var firstFreedom = shared - first.FullModel!.Hat.Leverages.At(FirstRows).Sum();
        var secondFreedom = shared - second.FullModel!.Hat.Leverages.At(SecondRows).Sum();
        var overlap = TryOverlapFromOthers() ?? SquaredOverlap();
        var commonFreedom = firstFreedom + secondFreedom - shared + overlap;
        return commonFreedom > LeastCommonFreedom ? Math.Sqrt(firstFreedom * secondFreedom) / commonFreedom : 0;
    }
}
