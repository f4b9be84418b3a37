using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>Runs the selection of any design afresh at points x of the line T + x d.</summary>
internal sealed class LineSolver
{
    private readonly double[][] scores;
    private readonly double[]?[] direction;
    private readonly bool[] taskMoves;
    private readonly double[][] movedScores;

    /// <param name="solver">It must hold the solution at x = 0.</param>
    /// <param name="scores">T, K x p.</param>
    /// <param name="direction">d, K x p; null for a task that does not move.</param>
    public LineSolver(ReweightedLasso solver, double[][] scores, double[]?[] direction)
    {
        Solver = solver;
        this.scores = scores;
        this.direction = direction;
        taskMoves = Array.ConvertAll(direction, ofTask => ofTask is not null);
        movedScores = [.. scores.Select((ofTask, k) => taskMoves[k] ? new double[ofTask.Length] : ofTask)];
    }

    public ReweightedLasso Solver { get; }

    /// <summary>False means that the objective has no minimum there.</summary>
    /// <param name="x">The point.</param>
    /// <param name="afterEarlyRound">Called after the first lassos and after each of the earliest rounds.</param>
    public bool SolveAt(double x, Action afterEarlyRound)
    {
        for (var k = 0; k < scores.Length; k++)
        {
            if (!taskMoves[k])
                continue;
            scores[k].CopyTo(movedScores[k], 0);
            Vectors.AddScaled(movedScores[k], x, direction[k]);
        }

        Solver.SupportsSuffice = x != 0;
        Solver.AfterEarlyRound = afterEarlyRound;

        // Out of rounds, the last iterate stands.
        return Solver.Solve(movedScores, taskMoves) != SolverOutcome.TooManySelected;
    }

    /// <summary>Whether a coefficient of the latest round is not 0.</summary>
    public bool Holds(int task, int predictor) => Solver.Solution(task).Contains(predictor);

    public double Coefficient(int task, int predictor)
    {
        var active = Solver.Solution(task);
        return active.Contains(predictor) ? active.Values[active.Members.IndexOf(predictor)] : 0;
    }
}
