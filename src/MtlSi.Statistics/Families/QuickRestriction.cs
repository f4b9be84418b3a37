namespace MtlSi.Statistics.Families;

/// <summary>
/// Firth's fit with one combination held at 0, by steps that cost only rows x columns. The whole fit's information
/// steers them, and each row's leverage follows its own weight. It serves only to show that no stretch is needed.
/// </summary>
/// <param name="family">The likelihood.</param>
/// <param name="fit">The whole fit.</param>
/// <param name="eta">Its linear predictors, with their offsets.</param>
/// <param name="y">The responses.</param>
/// <param name="caseWeights">What each row counts for.</param>
internal sealed class QuickRestriction(
    GeneralizedFamily family, FamilyFit fit, double[] eta, double[] y, double[] caseWeights)
{
    // Well under the least stretch that counts, since the leverages are not exact.
    private const double SafeStretch = 1.01;

    // In eta. Further off, the other rows' weights change a row's leverage too much.
    private const double FurthestMove = 1;
    private const int MostSteps = 6;

    // The sum of the rows' weights, which is about the number of events. With less, the added events decide too much.
    private const double LeastWeightForColumn = 3;

    // In standard errors, and as a share of Wald's chi-square.
    private const double ConvergedBelow = 0.005;

    private readonly Lazy<double> logLikelihood = new(() => LogLikelihood(family, eta, y, caseWeights));

    /// <summary>Whether the likelihood plainly holds as much against g'b = 0 as Wald's statistic says.</summary>
    public bool UpholdsWald(double[] g) => TryStretch(g) <= SafeStretch;

    /// <summary>Wald's statistic over the root of the likelihood's; null where only the exact refit can tell.</summary>
    public double? TryStretch(double[] g)
    {
        var (q, roots) = (fit.Space.Q, fit.RootWeights!);
        if (Arrays.SumOfSquares(roots) < LeastWeightForColumn * q.Columns)
            return null;

        var onQ = fit.Space.RowWeightsOnQ(g);
        var error = Vectors.Norm(onQ);
        var (direction, wald) = (onQ.Times(1 / error), Vectors.Dot(g, fit.Coefficients) / error);
        var l = q.Combine(direction);
        var leveragesPerWeight = fit.Space.Hat.Leverages.Minus(l.Times(l)).Over(roots.Times(roots));

        var move = l.Times(-wald).Over(roots);
        for (var count = 0; count < MostSteps && Vectors.LargestMagnitude(move) <= FurthestMove; count++)
        {
            var scores = q.Coordinates(Residuals(eta.Plus(move), leveragesPerWeight).Over(roots));
            var step = scores.Plus(direction, -Vectors.Dot(direction, scores));
            move = move.Plus(q.Combine(step).Over(roots));
            if (Vectors.Norm(step) >= ConvergedBelow * wald * wald)
                continue;
            var loss = 2 * (logLikelihood.Value - LogLikelihood(family, eta.Plus(move), y, caseWeights));
            return loss > 0 ? Math.Abs(wald) / Math.Sqrt(loss) : null;
        }

        return null;
    }

    private static double LogLikelihood(GeneralizedFamily family, double[] eta, double[] y, double[] caseWeights) =>
        Vectors.Dot(caseWeights, y.Times(eta).Minus(Array.ConvertAll(eta, family.Cumulant)));

    // Of the responses with their added events.
    private double[] Residuals(double[] moved, double[] leveragesPerWeight)
    {
        var leverages = Array.ConvertAll(moved, family.Weight).Times(caseWeights).Times(leveragesPerWeight);
        Vectors.Scale(leverages, (fit.Space.Q.Columns - 1) / leverages.Sum());
        var residuals = new double[y.Length];
        for (var i = 0; i < y.Length; i++)
        {
            var trials = 1 + (family.AddedTrials * leverages[i]);
            residuals[i] = caseWeights[i] * (y[i] + (leverages[i] / 2) - (trials * family.Mean(moved[i])));
        }

        return residuals;
    }
}
