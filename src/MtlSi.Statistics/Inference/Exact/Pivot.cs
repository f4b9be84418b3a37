using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;
using MtlSi.Numerics;

namespace MtlSi.Statistics;

internal readonly record struct Piece(double Low, double High);

/// <summary>
/// F(beta) = P(theta' &lt;= theta | theta' + noise in R), with theta' ~ N(beta, s^2) and noise ~ N(0, w^2). It is uniform at the true
/// beta and falls as beta grows. This extends the pivot of Panigrahi, Fry and Taylor to a region R of several pieces.
/// </summary>
/// <param name="Observed">theta.</param>
/// <param name="Spread">s, above 0.</param>
/// <param name="Noise">w, above 0.</param>
/// <param name="Region">R, as disjoint pieces whose ends may be infinite.</param>
internal sealed record Pivot(double Observed, double Spread, double Noise, Piece[] Region)
{
    // Past this many standard deviations Phi is 1 to 13 digits; a term this many e-folds below the largest is lost in it.
    private const double Certain = 7.5, Negligible = 30;
    private static readonly GaussLegendreRule Rule = new(0, 1, 12);
    private static readonly double[] Nodes = Rule.Abscissas, Weights = Rule.Weights;

    /// <summary>log F(beta) and log(1 - F(beta)), each with full relative accuracy.</summary>
    public (double Below, double Above) LogTails(double beta)
    {
        var total = double.Hypot(Spread, Noise);
        var (offset, slope) = ((Observed - beta) * total / (Spread * Noise), Spread / Noise);
        Piece[] pieces = [.. Region.Select(piece => new Piece((piece.Low - beta) / total, (piece.High - beta) / total))];
        double[] masses = [.. pieces.Select(piece => Normal.LogInterval(piece.Low, piece.High))];
        var mass = masses.Aggregate(LogSum);
        double Tail(int sign)
        {
            var sum = double.NegativeInfinity;
            foreach (var i in Arrays.Indices(pieces.Length).OrderByDescending(i => masses[i]).TakeWhile(i => masses[i] > sum - Negligible))
                sum = LogSum(sum, LogIntegral(sign > 0 ? pieces[i] : new(-pieces[i].High, -pieces[i].Low), sign * offset, slope));
            return Math.Min(0, sum - mass);
        }

        var below = Tail(1);
        return (below, below < -0.01 ? Math.Log(1 - Math.Exp(below)) : Tail(-1));
    }

    /// <summary>The median-unbiased estimate, the equal-tailed interval and the two-sided p-value for beta = 0.</summary>
    public Interval Infer(double level)
    {
        var estimate = Root(0.5, Observed);
        var (below, above) = LogTails(0);
        var pValue = Math.Min(1, 2 * Math.Exp(Math.Min(below, above)));
        return new(estimate, Root((1 + level) / 2, estimate), Root((1 - level) / 2, estimate), pValue, Observed, Spread);
    }

    /// <summary>log P(t in R) at beta.</summary>
    public double LogMass(double beta)
    {
        var total = double.Hypot(Spread, Noise);
        return Region.Select(piece => Normal.LogInterval((piece.Low - beta) / total, (piece.High - beta) / total)).Aggregate(LogSum);
    }

    private static double LogSum(double a, double b) =>
        double.IsNegativeInfinity(Math.Min(a, b)) ? Math.Max(a, b) : Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    private static double Hazard(double z) => z < -1e4 ? -z : Math.Exp(Normal.LogDensity(z) - Normal.LogCdf(z));

    // log of the integral over the piece of phi(u) Phi(offset - slope u).
    private static double LogIntegral(Piece piece, double offset, double slope)
    {
        var edge = (offset - Certain) / slope;
        var plain = edge > piece.Low ? Normal.LogInterval(piece.Low, Math.Min(edge, piece.High)) : double.NegativeInfinity;
        if (edge >= piece.High)
            return plain;

        // The integrand is log-concave, so panels laid outward from its peak can stop as soon as they stop counting.
        var (low, high) = (Math.Max(edge, piece.Low), piece.High);
        var peak = Math.Clamp(Peak(offset, slope), low, high);
        double LogIntegrand(double u) => Normal.LogDensity(u) + Normal.LogCdf(offset - (slope * u));
        var (top, sum) = (LogIntegrand(peak), 0.0);
        foreach (var end in (ReadOnlySpan<double>)[low, high])
        {
            var (at, height) = (peak, 0.0);
            for (var panel = 0; panel < 100 && at != end && height > -Negligible; panel++)
            {
                var steepness = Math.Abs(at + (slope * Hazard(offset - (slope * at))));
                var width = Math.Min(3.5 / double.Hypot(1, slope), 10 / steepness);
                var next = end > at ? Math.Min(end, at + width) : Math.Max(end, at - width);
                for (var i = 0; i < Nodes.Length; i++)
                    sum += Weights[i] * Math.Abs(next - at) * Math.Exp(LogIntegrand(at + (Nodes[i] * (next - at))) - top);
                (at, height) = (next, LogIntegrand(next) - top);
            }
        }

        return LogSum(plain, top + Math.Log(sum));
    }

    private static double Peak(double offset, double slope)
    {
        var u = Math.Min(0, offset * slope / (1 + (slope * slope)));
        for (var step = 0; step < 50; step++)
        {
            var z = offset - (slope * u);
            var hazard = Hazard(z);
            var change = (u + (slope * hazard)) / (1 + (slope * slope * (z < -100 ? 1 : hazard * (z + hazard))));
            u -= change;
            if (Math.Abs(change) * double.Hypot(1, slope) < 0.01)
                break;
        }

        return u;
    }

    /// <summary>The beta at which F is <paramref name="probability"/>, to within <paramref name="accuracy"/> times s.</summary>
    public double Root(double probability, double start, double accuracy = 1e-8)
    {
        var logOdds = Math.Log(probability / (1 - probability));
        double Excess(double steps)
        {
            var (below, above) = LogTails(start + (steps * Spread));
            return below - above - logOdds;
        }

        var direction = Excess(0) > 0 ? 1 : -1;
        for (double near = 0, far = 2 * direction; Math.Abs(far) < 1e12; (near, far) = (far, 2 * far))
        {
            if (Excess(far) * direction <= 0
                && Brent.TryFindRoot(Excess, Math.Min(near, far), Math.Max(near, far), accuracy, 200, out var steps))
                return start + (steps * Spread);
        }

        throw new ComputationException(
            $"no exact limit was found for theta {Observed:R}, s {Spread:R}, w {Noise:R} and the region " +
            $"{string.Join(' ', Region.Select(piece => $"{piece.Low:R}:{piece.High:R}"))}; use inference.method: mle, and report " +
            "this message");
    }
}
