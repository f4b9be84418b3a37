using System.Runtime.CompilerServices;
using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>The selection, run afresh at each point x of the line T + x d.</summary>
/// <param name="scores">T, K x p.</param>
/// <param name="direction">d, K x p; null for a task that does not move.</param>
/// <param name="kept">What must stay.</param>
/// <param name="resolution">How finely to search.</param>
internal sealed class SelectionLine(double[][] scores, double[]?[] direction, KeptSelection kept, ScanResolution resolution)
{
    /// <summary>The region for any design. <paramref name="solver"/> must hold the solution at x = 0.</summary>
    public Piece[] Region(ReweightedLasso solver, Func<Piece[], Influence> influenceGiven)
    {
        bool[] moves = [.. direction.Select(d => d is not null)];
        double[][] moved = [.. scores.Select((own, k) => moves[k] ? new double[own.Length] : own)];
        return new LineScan(x =>
        {
            for (var k = 0; k < moved.Length; k++)
            {
                if (!moves[k])
                    continue;
                scores[k].CopyTo(moved[k], 0);
                Vectors.AddScaled(moved[k], x, direction[k]);
            }

            solver.SupportsSuffice = x != 0;

            // Out of rounds, the last iterate stands. With no minimum, nothing is selected, which is outside the region.
            return solver.Solve(moved, moves) == SolverOutcome.TooManySelected ? new(false, 0, 0) : StateOf(solver);
        }, resolution).Region(influenceGiven);
    }

    /// <summary>The region for orthogonal designs, where each predictor is selected on its own: the intersection of theirs.</summary>
    public Piece[] RegionOfOrthogonal(Reweighting rule)
    {
        Piece[] region = [new(double.NegativeInfinity, double.PositiveInfinity)];
        var tasks = scores.Length;
        double[] origin = new double[tasks], speed = new double[tasks], moved = new double[tasks];
        var length = Math.Sqrt(direction.Sum(d => d is null ? 0 : Arrays.SumOfSquares(d)));
        for (var j = 0; j < scores[0].Length; j++)
        {
            double farthest = 0;
            for (var k = 0; k < tasks; k++)
            {
                (origin[k], speed[k]) = (scores[k][j], direction[k]?[j] ?? 0);
                farthest = Math.Max(farthest, Math.Abs(origin[k]) + (ScanResolution.Reach * Math.Abs(speed[k])));
            }

            var share = Vectors.Norm(speed) / length;
            if (share < 1e-9 || farthest < Math.Min(rule.Penalty, rule.MaxWeight))
                continue;

            // A predictor that moves slowly is scanned in steps that move it a quarter as far as the general scan moves T.
            var own = resolution with { Step = resolution.Step / (4 * share), AnyChange = resolution.AnyChange / (4 * share) };
            var predictor = j;
            region = LineScan.Intersect(region, new LineScan(x =>
            {
                for (var k = 0; k < tasks; k++)
                    moved[k] = origin[k] + (x * speed[k]);
                return StateOf(predictor, moved, rule);
            }, own).Region(_ => Influence.Everywhere));
        }

        return region;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LineState StateOf(ReweightedLasso solver)
    {
        var (inside, keptSigns, everything) = (true, 0UL, solver.EarlySupports);
        for (var k = 0; k < scores.Length; k++)
        {
            var active = solver.Solution(k);
            var present = 0;
            everything = (everything * 31) + active.Signature;
            for (var e = 0; kept.Required[k].Length > 0 && e < active.Count; e++)
            {
                inside &= !kept.Forbids(k, active.Members[e]);
                if (kept.Requires(k, active.Members[e]))
                    (present, keptSigns) =
                        (present + 1, keptSigns + ActiveSet.Mark((active.Members[e] * scores.Length) + k, active.Values[e]));
            }

            inside &= present == kept.Required[k].Length;
        }

        return new(inside, keptSigns, everything);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LineState StateOf(int predictor, double[] own, Reweighting rule)
    {
        var (inside, keptSigns, everything, threshold) = (true, 0UL, 0UL, rule.FinalThreshold(own));
        for (var k = 0; k < own.Length; k++)
        {
            var (isFirst, isFinal) = (Math.Abs(own[k]) > rule.Penalty, Math.Abs(own[k]) > threshold);
            inside &= isFinal ? !kept.Forbids(k, predictor) : !kept.Requires(k, predictor);
            keptSigns += isFinal && kept.Requires(k, predictor) ? ActiveSet.Mark(k, own[k]) : 0;
            everything += (isFirst ? ActiveSet.Mark(~k, own[k]) : 0) + (isFinal ? ActiveSet.Mark(k, own[k]) : 0);
        }

        return new(inside, keptSigns, everything);
    }
}
