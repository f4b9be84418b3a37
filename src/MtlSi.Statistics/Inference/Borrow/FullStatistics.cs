namespace MtlSi.Statistics.Inference;

/// <summary>The table T of the full models' statistics, with a row for each predictor that some task can fit.</summary>
internal sealed class FullStatistics
{
    // The influences of a batch of predictors in all tasks are held at once, and should fit in this many numbers.
    private const long BatchRoom = 1 << 23;

    // Each batch reads all of a design, so a smaller one would wait on memory.
    private const int SmallestBatch = 16;
    private const int LargestBatch = 128;

    // In the share that FullTask.BetweenClusters gives, which runs from 0 to 1.
    private const double Bandwidth = 0.1;

    private readonly FullTask[] tasks;
    private readonly int[][] places;
    private readonly int units;

    /// <param name="tasks">The full models.</param>
    /// <param name="errorCorrelation">Set where the errors are not robust, so that influences do not hold it.</param>
    public FullStatistics(FullTask[] tasks, Matrix? errorCorrelation)
    {
        this.tasks = tasks;
        Predictors = [.. tasks.SelectMany(task => task.Predictors).Distinct().Order()];
        var placeOf = tasks.SelectMany(task => task.Units).Distinct().Index().ToDictionary(u => u.Item, u => u.Index);
        places = Array.ConvertAll(tasks, task => Array.ConvertAll(task.Units, unit => placeOf[unit]));
        units = placeOf.Count;

        var entries = tasks.Sum(task => (long)task.Units.Length);
        var keepsOwn = entries > units && tasks.Any(task => task.HasClusters);
        var sums = Matrix.Zeros(tasks.Length, tasks.Length);
        List<PlainEstimate?[]> estimates = [];
        List<Matrix> own = [];
        List<double> between = [];
        foreach (var batch in Predictors.Chunk((int)Math.Clamp(BatchRoom / entries, SmallestBatch, LargestBatch)))
        {
            var rows = Fit(batch);
            estimates.AddRange(rows.Select(row => Array.ConvertAll(row, one => one?.Plain)));
            if (keepsOwn)
                between.AddRange(rows.Select(BetweenClusters));
            foreach (var cosines in entries > units ? Work.Map(rows.Length, j => Cosines(rows[j])) : [])
            {
                Vectors.AddScaled(sums.Values, 1, cosines.Values);
                if (keepsOwn)
                    own.Add(cosines);
            }
        }

        PlainEstimate?[][] all = [.. estimates];
        var isNoisy = StatisticTable.AreNoisy(units, tasks.Length);
        var correlation = entries > units
            ? StatisticTable.MeanCorrelation(all, sums, errorCorrelation)
            : Matrix.Identity(tasks.Length);
        Table = new(all, correlation, isNoisy)
        {
            OwnCorrelations = !keepsOwn ? null : isNoisy ? Smoothed(own, between) : [.. own],
        };
    }

    /// <summary>The predictor of each row, ascending.</summary>
    public int[] Predictors { get; }

    public StatisticTable Table { get; }

    // Predictors that vary alike between clusters and within them have like correlations, so they pool their own.
    private static Matrix[] Smoothed(List<Matrix> own, List<double> between) => Work.Map(own.Count, j =>
    {
        double[] kernel = [.. between.Select(other => Math.Exp(-Math.Pow((other - between[j]) / Bandwidth, 2) / 2))];
        var mean = Matrix.Zeros(own[j].Rows, own[j].Columns);
        foreach (var (correlations, share) in own.Zip(kernel.Times(1 / kernel.Sum())))
            Vectors.AddScaled(mean.Values, share, correlations.Values);
        return mean;
    });

    private double BetweenClusters(FullCoefficient?[] row) => row
        .Zip(tasks, (one, task) => one is null ? (double?)null : task.BetweenClusters(one.Weights))
        .Average() ?? 0;

    // One with no standard error has no statistic either.
    private FullCoefficient?[][] Fit(int[] batch)
    {
        var rows = Array.ConvertAll(batch, _ => new FullCoefficient?[tasks.Length]);
        int[][] sharing = [.. Arrays.Indices(tasks.Length).GroupBy(k => tasks[k].Space, (_, own) => own.ToArray())];
        Work.For(sharing.Length, group =>
        {
            var first = tasks[sharing[group][0]];
            var fitted = Array.FindAll(batch, predictor => Array.BinarySearch(first.Predictors, predictor) >= 0);
            if (fitted is [])
                return;
            var weights = first.WeightsOf(fitted);
            Work.For(sharing[group].Length, i =>
            {
                var k = sharing[group][i];
                foreach (var (predictor, coefficient) in fitted.Zip(tasks[k].Coefficients(fitted, weights)))
                {
                    if (coefficient.Plain.StandardError > 0)
                        rows[Array.BinarySearch(batch, predictor)][k] = coefficient;
                }
            });
        });
        return rows;
    }

    private Matrix Cosines(FullCoefficient?[] row)
    {
        var directions = Matrix.Zeros(tasks.Length, units);
        for (var k = 0; k < tasks.Length; k++)
        {
            if (row[k]?.Influence is not { } phi || Vectors.Norm(phi) is not (> 0 and var norm))
                continue;
            var direction = directions.Row(k);
            for (var g = 0; g < phi.Length; g++)
                direction[places[k][g]] = phi[g] / norm;
        }

        var cosines = Products.RowGram(directions);
        for (var k = 0; k < tasks.Length; k++)
            cosines[k, k] = 1;
        return cosines;
    }
}
