namespace MtlSi.Statistics.Inference;

/// <summary>The table T of the full models' statistics, with a row for each predictor that some task can fit.</summary>
internal sealed class FullStatistics
{
    // The row weights and cosines of a batch of predictors are held at once, and should fit in this many numbers.
    private const long BatchRoom = 1 << 23;

    // Each batch reads all of a design, so a smaller one would wait on memory.
    private const int SmallestBatch = 16;
    private const int LargestBatch = 128;

    // Their influences in all tasks stay in the processor's cache.
    private const int UnitsAtOnce = 2048;

    // In the share that FullTask.BetweenClusters gives, which runs from 0 to 1.
    private const double Bandwidth = 0.1;

    private readonly FullTask[] tasks;

    // Where each task's units stand among all; null if it has them all, in that order.
    private readonly int[]?[] places;
    private readonly int units;

    /// <param name="tasks">The full models.</param>
    /// <param name="errorCorrelation">Set where the errors are not robust, so that influences do not hold it.</param>
    public FullStatistics(FullTask[] tasks, Matrix? errorCorrelation)
    {
        this.tasks = tasks;
        Predictors = [.. tasks.SelectMany(task => task.Predictors).Distinct().Order()];
        int[] labels = [.. tasks.SelectMany(task => task.Units).Distinct()];
        var placeOf = labels.Index().ToDictionary(unit => unit.Item, unit => unit.Index);
        int[]? PlacesOf(int[] own) => own.SequenceEqual(labels) ? null : Array.ConvertAll(own, unit => placeOf[unit]);
        places = Array.ConvertAll(tasks, task => PlacesOf(task.Units));
        units = labels.Length;

        var entries = tasks.Sum(task => (long)task.Units.Length);
        var keepsOwn = entries > units && tasks.Any(task => task.HasClusters);
        var sums = Matrix.Zeros(tasks.Length, tasks.Length);
        List<PlainEstimate?[]> estimates = [];
        List<Matrix> own = [];
        List<double> between = [];
        var held = tasks.DistinctBy(task => task.Space).Sum(task => (long)task.Units.Length) + sums.Values.Length;
        foreach (var batch in Predictors.Chunk((int)Math.Clamp(BatchRoom / held, SmallestBatch, LargestBatch)))
        {
            var fits = Fit(batch);
            var rows = Work.Map(batch.Length, j =>
            {
                var row = Work.Map(tasks.Length, k => fits[k](batch[j]));
                var cosines = entries > units ? Cosines(row) : null;
                return (Array.ConvertAll(row, one => one?.Plain), cosines, keepsOwn ? BetweenClusters(row) : 0);
            });
            foreach (var (plain, cosines, share) in rows)
            {
                estimates.Add(plain);
                between.Add(share);
                if (cosines is not null)
                    Vectors.AddScaled(sums.Values, 1, cosines.Values);
                if (keepsOwn)
                    own.Add(cosines!);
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

    // By task, what gives the coefficient of a predictor in the batch. One with no standard error has no statistic.
    private Func<int, FullCoefficient?>[] Fit(int[] batch)
    {
        var fits = Arrays.Filled<Func<int, FullCoefficient?>>(tasks.Length, _ => null);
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
                var at = tasks[sharing[group][i]].Coefficients(fitted, weights);
                fits[sharing[group][i]] = predictor =>
                    Array.BinarySearch(fitted, predictor) is >= 0 and var j && at(j) is { Plain.StandardError: > 0 } one
                        ? one
                        : null;
            });
        });
        return fits;
    }

    private Matrix Cosines(FullCoefficient?[] row)
    {
        var products = Matrix.Zeros(tasks.Length, tasks.Length);
        var piece = Matrix.Zeros(0, 0);
        var influences = Array.ConvertAll(Arrays.Indices(row.Length), k => OnAllUnits(row[k]?.Influence, places[k]));
        for (var first = 0; first < units; first += UnitsAtOnce)
        {
            var count = Math.Min(UnitsAtOnce, units - first);
            piece = piece.Columns == count ? piece : Matrix.Unfilled(tasks.Length, count);
            for (var k = 0; k < tasks.Length; k++)
                influences[k].AsSpan(first, count).CopyTo(piece.Row(k));
            Vectors.AddScaled(products.Values, 1, Products.RowGram(piece).Values);
        }

        double[] scales = [.. row.Select((_, k) => products[k, k] > 0 ? 1 / Math.Sqrt(products[k, k]) : 0)];
        return Matrix.Create(row.Length, row.Length, (k, m) => k == m ? 1 : products[k, m] * (scales[k] * scales[m]));
    }

    private double[] OnAllUnits(double[]? phi, int[]? own) =>
        phi is null ? new double[units] : own is null ? phi : Arrays.Scatter(own, phi, units);
}
