namespace MtlSi.Statistics.Families;

/// <summary>
/// Finds where some scores vanish. Scores that are adjusted for bias belong to no objective, so a step is judged by the
/// scores at its end, which also say how long the next should be.
/// </summary>
/// <param name="tryPoint">Gives null where the scores do not exist.</param>
/// <param name="lengthOf">That of a step, in eta.</param>
internal sealed class ScoreSolver(Func<double[], ScoreSolver.Point?> tryPoint, Func<double[], double> lengthOf)
{
    private const int MostSteps = 1000;
    private const int MostShortenings = 40;
    private const double LongestStep = 5;

    // Within this many standard errors of the root, a step that gains nothing has met the rounding of the scores.
    private const double RoundingFrom = 1e-7;

    // A step has overshot if the scores at its end point back with this share of their strength at its start.
    private const double Overshoot = 0.5;
    private const double ShortestShare = 0.1;
    private const double LongestShare = 1.5;

    /// <summary>Null if it does not converge.</summary>
    /// <param name="start">The parameters to start from.</param>
    /// <param name="tolerance">In standard errors.</param>
    public double[]? Solve(double[] start, double tolerance)
    {
        if (start is [])
            return start;
        var (here, share, lastDistance) = (tryPoint(start), 1.0, double.PositiveInfinity);
        for (var count = 0; count < MostSteps && here is not null; count++)
        {
            Work.ThrowIfCancelled();
            var distance = Math.Sqrt(Math.Abs(Vectors.Dot(here.Scores, here.Step)));
            if (distance < tolerance || (distance < RoundingFrom && distance >= lastDistance))
                return here.After(share);
            lastDistance = distance;
            var next = TryStep(here, Math.Min(share, LongestStep / lengthOf(here.Step)));
            (here, share) = next;
        }

        return null;
    }

    private (Point? To, double NextShare) TryStep(Point from, double share)
    {
        var before = Vectors.Dot(from.Scores, from.Step);
        for (var count = 0; count < MostShortenings; count++)
        {
            var to = tryPoint(from.After(share));
            var after = to is null ? double.NaN : Vectors.Dot(to.Scores, from.Step);

            // Where the secant through both ends meets zero.
            var best = after < before ? share * before / (before - after) : 1;
            if (after >= -Overshoot * before && double.IsFinite(after))
                return (to, Math.Clamp(best, ShortestShare, LongestShare));
            share = double.IsFinite(after) ? Math.Max(best, ShortestShare * share) : share / 2;
        }

        return (null, share);
    }

    /// <summary>Parameters, their scores, and the step that those ask for.</summary>
    public sealed record Point(double[] Parameters, double[] Scores, double[] Step)
    {
        public double[] After(double share) => Parameters.Plus(Step.Times(share));
    }
}
