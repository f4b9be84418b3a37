namespace MtlSi.Statistics.Inference;

/// <summary>The table T of statistics among which <c>borrow</c> selects.</summary>
/// <param name="Estimates">By predictor and then by task; null where the task cannot fit that predictor.</param>
/// <param name="Correlation">rho: how the tasks' statistics correlate, on average over the predictors.</param>
/// <param name="HasNoisyCorrelations">See <see cref="AreNoisy"/>.</param>
internal sealed record StatisticTable(PlainEstimate?[][] Estimates, Matrix Correlation, bool HasNoisyCorrelations)
{
    // With fewer subjects or clusters for each other task, the noise in the correlations leaks a statistic into its
    // own weight. With 30 clusters and 8 tasks that doubled the false discovery rate.
    private const int AmpleUnitsForTask = 25;

    /// <summary>Each row's own, where clusters make them differ between predictors.</summary>
    public Matrix[]? OwnCorrelations { get; init; }

    public static bool AreNoisy(int units, int tasks) => units < AmpleUnitsForTask * (tasks - 1);

    /// <summary>The mean of the rows' correlations, given their sum.</summary>
    /// <param name="estimates">Those rows.</param>
    /// <param name="sums">K x K.</param>
    /// <param name="errorCorrelation">Set where the errors are not robust, so that influences do not hold it.</param>
    public static Matrix MeanCorrelation(PlainEstimate?[][] estimates, Matrix sums, Matrix? errorCorrelation)
    {
        var counts =
            Products.Gram(Matrix.Create(estimates.Length, sums.Rows, (j, k) => estimates[j][k] is null ? 0 : 1));
        double Entry(int k, int m) =>
            k == m ? 1 : sums[k, m] / Math.Max(1, counts[k, m]) * (errorCorrelation?[k, m] ?? 1);
        return ErrorCorrelation.Repaired(Matrix.Create(sums.Rows, sums.Rows, Entry)).Matrix;
    }

    /// <summary>T, with 0 where there is no estimate.</summary>
    public Matrix Statistics() => OfEach(one => one.Theta / one.StandardError, otherwise: 0);

    /// <summary>P, with 1 where there is no estimate.</summary>
    public double[][] PValues() =>
        Work.Map(Estimates.Length, j => Array.ConvertAll(Estimates[j], one => one?.PValue ?? 1));

    /// <summary>
    /// For each statistic, the factor that keeps the others' spread about its line free of it. That line's slopes are
    /// estimates, so as in a multivariate t their variance grows as 1 + T^2 / nu.
    /// </summary>
    public Matrix Dampings() =>
        OfEach(one => 1 / Math.Sqrt(1 + (Math.Pow(one.Theta / one.StandardError, 2) / one.Freedom)), otherwise: 1);

    private Matrix OfEach(Func<PlainEstimate, double> of, double otherwise) =>
        Matrix.Create(Estimates.Length, Correlation.Rows, (j, k) => Estimates[j][k] is { } one ? of(one) : otherwise);
}
