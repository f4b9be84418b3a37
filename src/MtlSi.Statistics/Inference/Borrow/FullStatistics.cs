namespace MtlSi.Statistics.Inference;

/// <summary>The table T of the full models' statistics, with a row for each predictor that some task can fit.</summary>
internal sealed class FullStatistics
{
    // The influences of a batch of predictors in all tasks are held at once, and should fit in this many numbers.
    private const long BatchRoom = 1 << 23;
    private const int LargestBatch = 128;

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
        foreach (var batch in Predictors.Chunk((int)Math.Clamp(BatchRoom / entries, 1, LargestBatch)))
        {
            var rows = Fit(batch);
            estimates.AddRange(rows.Select(row => Array.ConvertAll(row, one => one?.Plain)));
            foreach (var cosines in entries > units ? Work.Map(rows.Length, j => Cosines(rows[j])) : [])
            {
                Vectors.AddScaled(sums.Values, 1, cosines.Values);
                if (keepsOwn)
                    own.Add(cosines);
            }
        }

        Estimates = [.. estimates];
        OwnCorrelations = keepsOwn ? [.. own] : null;
        Correlation = entries > units ? Mean(sums, errorCorrelation) : Matrix.Identity(tasks.Length);
    }

    /// <summary>The predictor of each row, ascending.</summary>
    public int[] Predictors { get; }

    /// <summary>By row and then by task; null where the task cannot fit that predictor.</summary>
    public PlainEstimate?[][] Estimates { get; }

    /// <summary>rho: how the tasks' statistics correlate, on average over the predictors.</summary>
    public Matrix Correlation { get; }

    /// <summary>Each row's own, where clusters make them differ between predictors.</summary>
    public Matrix[]? OwnCorrelations { get; }

    /// <summary>T, with 0 where there is no estimate.</summary>
    public Matrix Statistics() => Matrix.Create(
        Predictors.Length, tasks.Length, (j, k) => Estimates[j][k] is { } one ? one.Theta / one.StandardError : 0);

    // One with no standard error has no statistic either.
    private FullCoefficient?[][] Fit(int[] batch)
    {
        var rows = Array.ConvertAll(batch, _ => new FullCoefficient?[tasks.Length]);
        Work.For(tasks.Length, k =>
        {
            var fitted = Array.FindAll(batch, predictor => Array.BinarySearch(tasks[k].Predictors, predictor) >= 0);
            foreach (var (predictor, coefficient) in fitted.Zip(tasks[k].Coefficients(fitted)))
            {
                if (coefficient.Plain.StandardError > 0)
                    rows[Array.BinarySearch(batch, predictor)][k] = coefficient;
            }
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

    private Matrix Mean(Matrix sums, Matrix? errorCorrelation)
    {
        var isFitted = Matrix.Create(Predictors.Length, tasks.Length, (j, k) => Estimates[j][k] is null ? 0 : 1);
        var counts = Products.Gram(isFitted);
        double Entry(int k, int m) =>
            k == m ? 1 : sums[k, m] / Math.Max(1, counts[k, m]) * (errorCorrelation?[k, m] ?? 1);
        return ErrorCorrelation.Repaired(Matrix.Create(tasks.Length, tasks.Length, Entry)).Matrix;
    }
}
