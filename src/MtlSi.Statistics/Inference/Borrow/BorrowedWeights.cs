namespace MtlSi.Statistics.Inference;

/// <summary>
/// Each coefficient's share w of the error budget: large where the other tasks and predictors suggest that it will
/// show. The mixture only spends the budget, so it need not be true.
/// </summary>
internal static class BorrowedWeights
{
    private const double LeastWeight = 0.2;
    private const int Rounds = 3;

    // Among more rows than this one no longer matters, so all take the same shares.
    private const int MostLeftOutInTurn = 2000;

    /// <summary>By row and then by task, with a mean of 1; 0 where there is no estimate.</summary>
    public static double[][] Of(StatisticTable table)
    {
        var isFitted = Array.ConvertAll(table.Estimates, row => Array.ConvertAll(row, one => one is not null));
        var dampings = table.HasNoisyCorrelations ? table.Dampings() : null;
        var show = table.Correlation.Rows > 1
            ? Show(table.Statistics(), table.Correlation, table.OwnCorrelations, dampings)
            : Arrays.Filled<double[]>(isFitted.Length, [1]);
        var mean = show.SelectMany((row, j) => row.Where((_, k) => isFitted[j][k])).DefaultIfEmpty().Average();
        double Weight(double own) => mean > 0 ? LeastWeight + ((1 - LeastWeight) * own / mean) : 1;
        return [.. show.Select((row, j) => row.Select((own, k) => isFitted[j][k] ? Weight(own) : 0).ToArray())];
    }

    /// <param name="statistics">T.</param>
    /// <param name="rho">The tasks' correlation.</param>
    /// <param name="own">Each row's own, where those differ.</param>
    /// <param name="dampings">As in <see cref="StatisticTable.Dampings"/>; null takes the correlations as
    /// known.</param>
    public static double[][] Show(Matrix statistics, Matrix rho, Matrix[]? own, Matrix? dampings = null)
    {
        var mixture = new SharingMixture(rho);
        var densities = Matrix.Zeros(statistics.Rows, mixture.PriorCounts.Length);
        Work.For(statistics.Rows, j =>
        {
            var logs = mixture.LogDensities(statistics.Row(j).ToArray());
            SharingMixture.Exponentiate(logs);
            logs.CopyTo(densities.Row(j));
        });

        var common = statistics.Rows > MostLeftOutInTurn ? Shares(mixture, densities, without: null) : null;
        var lines = own is null ? mixture.Along(rho) : null;
        return Work.Map(statistics.Rows, j => mixture.Show(
            statistics.Row(j).ToArray(),
            common ?? Shares(mixture, densities, j),
            lines ?? mixture.Along(own![j]),
            dampings?.Row(j).ToArray()));
    }

    // Shares that have seen a row flatter it, and raise the false discovery rate from 0.05 to 0.07.
    private static double[] Shares(SharingMixture mixture, Matrix densities, int? without)
    {
        var shares = mixture.PriorCounts;
        for (var round = 0; round < Rounds; round++)
        {
            var reciprocals = Array.ConvertAll(Products.Multiply(densities, shares), total => 1 / total);
            if (without is { } row)
                reciprocals[row] = 0;
            var counts = Products.TransposeMultiply(densities, reciprocals);
            Arrays.MultiplyBy(counts, shares);
            Vectors.AddScaled(counts, 1, mixture.PriorCounts);
            shares = counts;
        }

        return shares;
    }
}
