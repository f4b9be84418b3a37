using System.Runtime.CompilerServices;
using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>The selection of any design, run afresh at each point x of the line T + x d.</summary>
internal sealed class SelectionLine
{
    private const ulong HashMultiplier = 31;

    private readonly ReweightedLasso solver;
    private readonly double[][] scores;
    private readonly double[]?[] direction;
    private readonly WatchedCoefficients watched;
    private readonly bool[] taskMoves;
    private readonly double[][] movedScores;

    /// <param name="solver">It must hold the solution at x = 0.</param>
    /// <param name="scores">T, K x p.</param>
    /// <param name="direction">d, K x p; null for a task that does not move.</param>
    /// <param name="watched">What must stay.</param>
    public SelectionLine(ReweightedLasso solver, double[][] scores, double[]?[] direction, WatchedCoefficients watched)
    {
        this.solver = solver;
        this.scores = scores;
        this.direction = direction;
        this.watched = watched;
        taskMoves = Array.ConvertAll(direction, ofTask => ofTask is not null);
        movedScores = [.. scores.Select((ofTask, k) => taskMoves[k] ? new double[ofTask.Length] : ofTask)];
    }

    public LineState StateAt(double x)
    {
        for (var k = 0; k < scores.Length; k++)
        {
            if (!taskMoves[k])
                continue;
            scores[k].CopyTo(movedScores[k], 0);
            Vectors.AddScaled(movedScores[k], x, direction[k]);
        }

        solver.SupportsSuffice = x != 0;
        var outcome = solver.Solve(movedScores, taskMoves);

        // With no minimum, nothing is selected, which is outside the region. Out of rounds, the last iterate stands.
        if (outcome == SolverOutcome.TooManySelected)
            return new LineState(IsInside: false, RequiredSigns: 0, Everything: 0);
        return StateOfSolution();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LineState StateOfSolution()
    {
        var tasks = scores.Length;
        var isInside = true;
        ulong requiredSigns = 0;
        var everything = solver.EarlySupports;
        for (var k = 0; k < tasks; k++)
        {
            var active = solver.Solution(k);
            everything = (everything * HashMultiplier) + active.Signature;
            if (!watched.InvolvesTask(k))
                continue;

            var requiredFound = 0;
            for (var e = 0; e < active.Count; e++)
            {
                var predictor = active.Members[e];
                isInside &= !watched.Forbids(k, predictor);
                if (watched.Requires(k, predictor))
                {
                    requiredFound++;
                    requiredSigns += ActiveSet.Mark((predictor * tasks) + k, active.Values[e]);
                }
            }

            isInside &= requiredFound == watched.RequiredCount(k);
        }

        return new LineState(isInside, requiredSigns, everything);
    }
}
