namespace MtlSi.Reporting.Results;

/// <summary>The points of a normal quantile plot.</summary>
internal sealed record ResidualQuantiles(double[] Normal, double[] Observed)
{
    private const int MiddlePoints = 60;
    private const int TailPoints = 15;

    /// <summary>Keeps both tails whole and thins the middle.</summary>
    /// <param name="residuals">Residuals in any order and any unit; they are divided by their root mean square.</param>
    public static ResidualQuantiles Of(ReadOnlySpan<double> residuals)
    {
        var sorted = residuals.ToArray();
        Array.Sort(sorted);
        var (count, squares) = (sorted.Length, 0.0);
        foreach (var residual in sorted)
            squares += residual * residual;
        if (!(squares > 0))
            return new([], []);

        var (scale, stride) = (Math.Sqrt(squares / count), Math.Max(1, count / MiddlePoints));
        var (normal, observed) = (new List<double>(), new List<double>());
        for (var rank = 0; rank < count; rank++)
        {
            if (rank >= TailPoints && rank < count - TailPoints && rank % stride != 0)
                continue;
            normal.Add(Normal01((rank + 0.5) / count));
            observed.Add(sorted[rank] / scale);
        }

        return new([.. normal], [.. observed]);
    }

    private static double Normal01(double probability) =>
        MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, probability);
}
