using System.Collections.Concurrent;
using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// Exact intervals. The selection is a function of T alone, and given all that is independent of a target's estimate theta, T lies
/// on a line: T + (t - t0) a, with a = Cov(c, theta) / Var(theta) and t = theta + N(0, v^2 / |a|^2). The set of t at which the target
/// would have been asked about gives the <see cref="Pivot"/>.
/// </summary>
internal sealed class ExactInference(Selector selector, Selection selection)
{
    // Most predictors enter and leave in the first rounds, and do so alike at neighbouring points of a line.
    private const int WarmRounds = 4;

    private readonly ConcurrentBag<ReweightedLasso> idleSolvers = [];
    private readonly double[][] scores = selector.RandomizedScores();
    private readonly double[][] randomization = [.. Arrays.Indices(selection.Supports.Length).Select(selector.Randomization)];

    public ScanResolution Resolution { get; init; } = ScanResolution.Default;

    /// <summary>Whether to search predictor by predictor, which is right only for orthogonal designs.</summary>
    public bool UsesShortcut { get; init; } = selector.Problem.IsOrthogonal;

    public Interval?[] Infer(TargetKind kind, Target[] targets, double level) => Map(kind, targets, (_, pivot) => pivot.Infer(level));

    /// <summary>Runs <paramref name="use"/> on the pivot of each estimable target, in parallel.</summary>
    public Interval?[] Map(TargetKind kind, Target[] targets, Func<Target, Pivot, Interval> use)
    {
        var rule = selector.Rule(selection.Penalty);
        var observed = UsesShortcut ? null : new ReweightedLasso(selector.Problem, rule, WarmRounds);
        observed?.Solve(scores);
        return new Estimators(selector.Problem, selection.Supports, kind).InBatches(targets, acrossTasks: true, (batch, moments) => i =>
        {
            double variance = moments.Variances[i], spread = Math.Sqrt(variance);
            double[]?[] a = [.. moments.WithScores.Select(block => block?.Row(i).ToArray().Times(1 / variance))];
            var squaredLength = a.Sum(part => part is null ? 0 : Arrays.SumOfSquares(part));
            var noise = selector.V / Math.Sqrt(squaredLength);
            var start = moments.Estimates[i]
                + (a.Select((part, k) => part is null ? 0 : Vectors.Dot(part, randomization[k])).Sum() / squaredLength);
            var unit = double.Hypot(spread, noise);

            var kept = new KeptSelection(batch[i], kind, selection.Supports, selector.Problem.Predictors);
            var line = new SelectionLine(scores, [.. a.Select(part => part?.Times(unit))], kept, Resolution);
            var standardized = new Pivot((moments.Estimates[i] - start) / unit, spread / unit, noise / unit, []);
            var region = observed is null ? line.RegionOfOrthogonal(rule)
                : Search(line, observed, rule, soFar =>
                    Influence.Of(standardized with { Region = LineScan.WithoutStraySlivers(soFar) }, zero: -start / unit));
            Piece[] pieces = [.. LineScan.WithoutStraySlivers(region)
                .Select(piece => new Piece(start + (piece.Low * unit), start + (piece.High * unit)))];
            return use(batch[i], new Pivot(moments.Estimates[i], spread, noise, pieces));
        });
    }

    // Every line starts from the same state, so that no interval depends on which thread took it.
    private Piece[] Search(SelectionLine line, ReweightedLasso observed, Reweighting rule, Func<Piece[], Influence> influenceGiven)
    {
        var solver = idleSolvers.TryTake(out var idle) ? idle : new ReweightedLasso(selector.Problem, rule, WarmRounds);
        solver.WarmStartFrom(observed);
        var region = line.Region(solver, influenceGiven);
        idleSolvers.Add(solver);
        return region;
    }
}
