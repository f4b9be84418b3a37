namespace MtlSi.Statistics.Inference;

/// <summary>
/// The ways in which a predictor can matter: nowhere, in all tasks, or in one alone. Under each, its row of statistics
/// is N(0, V). The V of one task alone is that of nowhere plus v e e', so its inverse costs nothing more.
/// </summary>
internal sealed class SharingMixture
{
    private const double NowhereCount = 5;
    private const double Ridge = 0.05;

    // A statistic beyond this size shows.
    private const double Showing = 2.5;

    private static readonly double[] Sizes = [2, 8, 32];

    private readonly int tasks;

    // Nowhere comes first, and then the patterns of all tasks.
    private readonly (Matrix Inverse, double LogDeterminant)[] dense;
    private readonly (int Task, double Factor, double LogDeterminant)[] alone;

    public SharingMixture(Matrix rho)
    {
        tasks = rho.Rows;
        (Matrix, double) Dense(double unrelated, double alike) => Inverted(Matrix.Create(
            tasks, tasks, (k, m) => ((1 - Ridge + alike) * rho[k, m]) + (k == m ? Ridge + unrelated : 0)));
        dense = [Dense(0, 0), .. Sizes.Select(v => Dense(v, 0)), .. Sizes.Select(v => Dense(0, v))];

        (int, double, double) Alone(int task, double v)
        {
            var growth = 1 + (v * dense[0].Inverse[task, task]);
            return (task, v / growth, dense[0].LogDeterminant + Math.Log(growth));
        }

        alone = [.. Arrays.Indices(tasks).SelectMany(_ => Sizes, Alone)];
        PriorCounts =
        [
            NowhereCount,
            .. Arrays.Filled(dense.Length - 1, 1.0 / (dense.Length - 1)),
            .. Arrays.Filled(alone.Length, 1.0 / alone.Length),
        ];
    }

    /// <summary>n_c, for each pattern.</summary>
    public double[] PriorCounts { get; }

    /// <summary>log f_c of a row of statistics under each pattern, less a constant.</summary>
    public double[] LogDensities(double[] row)
    {
        var solved = Array.ConvertAll(dense, pattern => Products.Multiply(pattern.Inverse, row));
        var squares = Array.ConvertAll(solved, one => Vectors.Dot(one, row));
        return
        [
            .. dense.Select((pattern, c) => -(squares[c] + pattern.LogDeterminant) / 2),
            .. alone.Select(pattern =>
                -(squares[0] - (pattern.Factor * Math.Pow(solved[0][pattern.Task], 2)) + pattern.LogDeterminant) / 2),
        ];
    }

    /// <summary>What <see cref="Show"/> needs of the directions rho_k, which are the rows of a matrix.</summary>
    public Lines Along(Matrix rho)
    {
        var solved = Array.ConvertAll(dense, pattern => Products.Multiply(rho, pattern.Inverse));
        return new(solved, Matrix.Create(dense.Length, tasks, (c, k) => Vectors.Dot(solved[c].Row(k), rho.Row(k))));
    }

    /// <summary>
    /// For each task, the chance that the predictor matters and shows there. It is judged by the line row + t rho_k,
    /// which the noise of that task's own statistic does not move.
    /// </summary>
    /// <param name="row">T_j.</param>
    /// <param name="shares">pi_j.</param>
    /// <param name="lines">The directions.</param>
    /// <param name="dampings">What each task's line is scaled by, towards zero; null for 1.</param>
    public double[] Show(double[] row, double[] shares, Lines lines, double[]? dampings)
    {
        var atZero = LogDensities(new double[tasks]);
        var exponents = LogDensities(row).Minus(atZero);
        var logPrior = atZero.Zip(shares, (density, share) => density + Math.Log(share)).ToArray();
        var slopes = Array.ConvertAll(lines.Solved, solved => Products.Multiply(solved, row));
        var underNowhere = Products.Multiply(dense[0].Inverse, row);

        (double A, double B, bool Matters) OnLine(int c, int k)
        {
            if (c < dense.Length)
                return (lines.Curvatures[c, k], slopes[c][k], c > 0);
            var (task, factor, _) = alone[c - dense.Length];
            var part = lines.Solved[0][k, task];
            var b = slopes[0][k] - (factor * part * underNowhere[task]);
            return (lines.Curvatures[0, k] - (factor * part * part), b, task == k);
        }

        double OfTask(int k)
        {
            var damping = dampings?[k] ?? 1;
            var beliefs = new double[shares.Length];
            for (var c = 0; c < beliefs.Length; c++)
            {
                var (a, b, _) = OnLine(c, k);
                beliefs[c] = logPrior[c] + (damping * damping * (exponents[c] + (b * b / (2 * a)))) - (Math.Log(a) / 2);
            }

            Exponentiate(beliefs);
            double show = 0;
            for (var c = 0; c < beliefs.Length; c++)
            {
                if (OnLine(c, k) is (var a, var b, true))
                    show += beliefs[c] * ChanceToShow(damping * (row[k] - (b / a)), Math.Sqrt(a));
            }

            return show / beliefs.Sum();
        }

        return Array.ConvertAll(Arrays.Indices(tasks), OfTask);
    }

    /// <summary>Turns logarithms into numbers in the same proportions, of which the largest is 1.</summary>
    public static void Exponentiate(double[] logs)
    {
        var largest = logs.Max();
        foreach (ref var value in logs.AsSpan())
            value = Math.Exp(value - largest);
    }

    private static double ChanceToShow(double centre, double precision) =>
        Normal.Cdf((centre - Showing) * precision) + Normal.Cdf((-centre - Showing) * precision);

    private static (Matrix Inverse, double LogDeterminant) Inverted(Matrix covariance)
    {
        var factor = Cholesky.TryFactor(covariance)?.InverseLower()
            ?? throw new ComputationException("the correlations of the tasks' statistics are not a covariance matrix");
        return (Products.Gram(factor), -2 * Arrays.Indices(factor.Rows).Sum(k => Math.Log(factor[k, k])));
    }

    /// <param name="Solved">rho inverse(V), for each dense pattern.</param>
    /// <param name="Curvatures">a = rho_k' inverse(V) rho_k, by dense pattern and task.</param>
    internal sealed record Lines(Matrix[] Solved, Matrix Curvatures);
}
