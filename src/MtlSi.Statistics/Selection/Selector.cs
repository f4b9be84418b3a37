using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>The models chosen at one penalty.</summary>
/// <param name="Penalty">lambda.</param>
/// <param name="Supports">E_k: each task's selected predictors, ascending.</param>
/// <param name="Coefficients">The penalized solution on those predictors, in units of one standard error.</param>
/// <param name="Rounds">The rounds of reweighting that it took.</param>
/// <param name="Inadmissible">Why no least-squares fit exists on these supports, or null if one does.</param>
internal sealed record Selection(double Penalty, int[][] Supports, double[][] Coefficients, int Rounds, string? Inadmissible)
{
    public int Count => Supports.Sum(support => support.Length);

    /// <summary>Whether it was known to be inadmissible before its supports were, which are then empty.</summary>
    public bool WasAbandoned => Inadmissible is not null && Count == 0;
}

/// <summary>Selection on T = c + v z at any penalty.</summary>
/// <param name="Problem">The data.</param>
/// <param name="V">v, the scale of the randomization; 0 for none.</param>
/// <param name="Draws">z, K x p standard normal draws; unused when v is 0.</param>
/// <param name="Ridge">eps.</param>
/// <param name="MaxWeight">lambda_0.</param>
/// <param name="Joint">False stops after the first, separate lassos.</param>
/// <param name="MaxRounds">The most rounds of reweighting.</param>
internal sealed record Selector(
    Problem Problem, double V, double[][]? Draws, double Ridge, double MaxWeight = 1e10, bool Joint = true, int MaxRounds = 100_000)
{
    public Reweighting Rule(double penalty) => new(penalty, Ridge, MaxWeight, Joint ? MaxRounds : 0);

    /// <summary>omega_k = v z_k, with zeros for the predictors that cannot be selected.</summary>
    public double[] Randomization(int task)
    {
        var omega = new double[Problem.Predictors];
        if (V != 0)
        {
            foreach (var predictor in Problem.DesignOf(task).Usable)
                omega[predictor] = V * Draws![task][predictor];
        }

        return omega;
    }

    /// <summary>T, K x p.</summary>
    public double[][] RandomizedScores() => [.. Problem.Tasks.Select((task, k) =>
    {
        var scores = Randomization(k);
        Vectors.AddScaled(scores, 1, task.Scores);
        return scores;
    })];

    public Selector OnlyTasks(int[] tasks) => this with { Problem = Problem.OnlyTasks(tasks), Draws = Draws?.At(tasks) };

    /// <summary>Selects at each of the ascending penalties. Each starts cold, so that no result depends on the rest of the grid.</summary>
    public Selection[] Path(double[] penalties)
    {
        if (Problem.Designs.All(design => design.Gram is not null))
            return Work.MapWithProgress(penalties.Length, i => Select(penalties[i]));

        // On wide data the cost soars once a penalty selects more than the rows can fit, and smaller ones select more still.
        var path = new Selection[penalties.Length];
        for (var i = penalties.Length - 1; i >= 0; i--)
        {
            var flooded = i + 1 < path.Length && path[i + 1] is { Inadmissible: not null } above
                && (above.WasAbandoned || above.Supports.Where((support, k) => support.Length > Problem.DesignOf(k).Freedom).Any());
            path[i] = flooded ? Flooded(penalties[i]) : Select(penalties[i]);
            Work.Report(1 - (i / (double)path.Length));
        }

        return path;
    }

    public Selection Select(double penalty)
    {
        var scores = RandomizedScores();
        var solution = scores.Select(_ => new double[Problem.Predictors]).ToArray();
        var (outcome, rounds) = Problem.IsOrthogonal ? SolveEachAlone(scores, penalty, solution) : SolveTogether(scores, penalty, solution);
        if (outcome == SolverOutcome.TooManySelected)
            return Flooded(penalty);
        if (outcome == SolverOutcome.OutOfRounds)
        {
            throw new ComputationException(
                $"the selection did not converge in {Wording.Count(MaxRounds, "round")} at penalty {penalty:R} (ridge " +
                $"{Ridge:R}, v {V:R}): " +
                "a predictor is on the point of dropping out; change selection.penalty slightly");
        }

        int[][] supports = [.. solution.Select(b => Enumerable.Range(0, b.Length).Where(j => b[j] != 0).ToArray())];
        return new(penalty, supports, [.. solution.Select((b, k) => b.At(supports[k]))], rounds, WhyInadmissible(Problem, supports));
    }

    public static string? WhyInadmissible(Problem problem, int[][] supports)
    {
        for (var k = 0; k < supports.Length; k++)
        {
            var design = problem.DesignOf(k);
            var selects = $"it selects {Wording.Count(supports[k].Length, "predictor")} for task '{problem.Tasks[k].Name}'";
            if (supports[k].Length > design.Freedom)
                return $"{selects}, and {Wording.Count(design.Rows, "row")} can fit at most {design.Freedom:N0}";
            if (!design.IsOrthogonal && design.TryInvert(supports[k]) is null)
                return $"{selects}, and they are collinear on the {Wording.Count(design.Rows, "row")} that must fit them";
        }

        return null;
    }

    private Selection Flooded(double penalty) => new(
        penalty, [.. Problem.Tasks.Select(_ => Array.Empty<int>())], [.. Problem.Tasks.Select(_ => Array.Empty<double>())], 0,
        "it selects more predictors than the rows can fit");

    private (SolverOutcome, int) SolveTogether(double[][] scores, double penalty, double[][] solution)
    {
        var solver = new ReweightedLasso(Problem, Rule(penalty));
        var outcome = solver.Solve(scores, giveUpEarly: true);
        for (var k = 0; k < solution.Length; k++)
        {
            var active = solver.Solution(k);
            for (var e = 0; e < active.Count; e++)
                solution[k][active.Members[e]] = active.Values[e];
        }

        solver.Release();
        return (outcome, solver.Rounds);
    }

    private (SolverOutcome, int) SolveEachAlone(double[][] scores, double penalty, double[][] solution)
    {
        var (rule, mostRounds) = (Rule(penalty), 0);
        double[] own = new double[scores.Length], coefficients = new double[scores.Length];
        for (var j = 0; j < Problem.Predictors; j++)
        {
            for (var k = 0; k < own.Length; k++)
                own[k] = scores[k][j];
            var rounds = rule.SolveAlone(own, coefficients);
            if (rounds < 0)
                return (SolverOutcome.OutOfRounds, MaxRounds);
            mostRounds = Math.Max(mostRounds, rounds);
            for (var k = 0; k < own.Length; k++)
                solution[k][j] = coefficients[k];
        }

        return (SolverOutcome.Converged, mostRounds);
    }
}
