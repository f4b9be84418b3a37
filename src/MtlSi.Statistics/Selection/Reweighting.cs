using System.Runtime.CompilerServices;

namespace MtlSi.Statistics;

/// <summary>The rule that couples the tasks: w_j = min(lambda_0, lambda / sqrt(Gamma_j)), with Gamma_j = sum_k |b_kj|.</summary>
/// <param name="Penalty">lambda, above 0.</param>
/// <param name="Ridge">eps, at least 0.</param>
/// <param name="MaxWeight">lambda_0.</param>
/// <param name="MaxRounds">The most rounds after the first lasso; 0 gives separate lassos.</param>
internal readonly record struct Reweighting(double Penalty, double Ridge, double MaxWeight, int MaxRounds)
{
    /// <summary>The rounds end when no coefficient moves by more than this.</summary>
    public const double Tolerance = 1e-10;

    public double Weight(double gamma) => double.MinNative(MaxWeight, Penalty / Math.Sqrt(gamma));

    /// <summary>
    /// The whole selection for one predictor that is orthogonal to all others: from its K <paramref name="scores"/> to its K
    /// <paramref name="coefficients"/>. Returns the rounds taken, or -1 if they ran out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int SolveAlone(ReadOnlySpan<double> scores, Span<double> coefficients)
    {
        double weight = Penalty, shrink = 1 / (1 + Ridge);
        coefficients.Clear();
        for (var round = 0; ; round++)
        {
            double gamma = 0, moved = 0;
            for (var k = 0; k < scores.Length; k++)
            {
                var size = double.MaxNative(Math.Abs(scores[k]) - weight, 0) * shrink;
                moved = double.MaxNative(moved, Math.Abs(size - Math.Abs(coefficients[k])));
                coefficients[k] = Math.CopySign(size, scores[k]);
                gamma += size;
            }

            if (MaxRounds == 0 || (round > 0 && moved <= Tolerance))
                return round;
            if (round == MaxRounds)
                return -1;
            weight = Weight(gamma);
        }
    }

    /// <summary>
    /// A level such that <see cref="SolveAlone"/> ends with just the scores above it in size, found with no rounds. The weight moves one
    /// way only, to the first w at which w^2 Gamma(w) = lambda^2, and between two scores that is a cubic with one peak.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double FinalThreshold(ReadOnlySpan<double> scores)
    {
        if (MaxRounds == 0)
            return Penalty;
        var (sum, count, _, _) = Above(scores, Penalty);
        var weight = Weight((sum - (count * Penalty)) / (1 + Ridge));
        var (rising, goal) = (weight > Penalty, Penalty * Penalty * (1 + Ridge));
        while (true)
        {
            (sum, count, var least, var nextBelow) = Above(scores, weight);
            double Cubic(double w) => w * w * (sum - (count * w));
            if (rising ? count == 0 || least > MaxWeight || Cubic(Math.Clamp(2 * sum / (3 * count), weight, least)) >= goal
                : nextBelow == 0 || Cubic(weight) <= goal || Cubic(nextBelow) <= goal)
            {
                return weight;
            }

            weight = rising ? least : Math.BitDecrement(nextBelow);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Sum, int Count, double Least, double NextBelow) Above(ReadOnlySpan<double> scores, double level)
    {
        var (sum, count, least, nextBelow) = (0.0, 0, double.PositiveInfinity, 0.0);
        foreach (var score in scores)
        {
            var size = Math.Abs(score);
            if (size > level)
                (sum, count, least) = (sum + size, count + 1, double.MinNative(least, size));
            else
                nextBelow = double.MaxNative(nextBelow, size);
        }

        return (sum, count, least, nextBelow);
    }
}
