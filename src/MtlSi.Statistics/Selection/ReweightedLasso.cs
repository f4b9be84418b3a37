using System.Runtime.CompilerServices;
using MtlSi.Numerics;

namespace MtlSi.Statistics;

internal enum SolverOutcome
{
    Converged,
    OutOfRounds,
    TooManySelected,
}

/// <summary>
/// Descends on sum_k [1/2 b_k'(G_k + eps I) b_k - T_k'b_k] + 2 lambda sum_j sqrt(sum_k |b_kj|) by reweighted lassos
/// (Panigrahi, Stewart, Sripada and Levina, Algorithm 1). The objective is not convex, so every solve starts its weights from
/// lambda again; only the convex lassos are warm-started. One instance serves one thread.
/// </summary>
internal sealed class ReweightedLasso
{
    private readonly Problem problem;
    private readonly Reweighting rule;
    private readonly WeightedLasso[] first, current;
    private readonly double[] flatWeights, weights, gamma;
    private readonly int[] survivors;
    private int survivorCount;

    public ReweightedLasso(Problem problem, Reweighting rule)
    {
        (this.problem, this.rule) = (problem, rule);
        first = [.. problem.Tasks.Select(task => new WeightedLasso(problem.Designs[task.Design], rule.Ridge))];
        current = [.. problem.Tasks.Select(task => new WeightedLasso(problem.Designs[task.Design], rule.Ridge))];
        (flatWeights, weights, gamma) = (new double[problem.Predictors], new double[problem.Predictors], new double[problem.Predictors]);
        survivors = new int[problem.Predictors];
        Array.Fill(flatWeights, rule.Penalty);
    }

    public int Rounds { get; private set; }

    public ActiveSet Solution(int task) => (rule.MaxRounds == 0 ? first : current)[task].Active;

    public void WarmStartFrom(ReweightedLasso other)
    {
        for (var k = 0; k < first.Length; k++)
            first[k].CopyFrom(other.first[k]);
    }

    /// <param name="scores">T, K x p.</param>
    /// <param name="changed">The tasks whose scores differ from the last solve's; null for all.</param>
    /// <param name="giveUpEarly">Whether to stop once a first lasso holds over twice the predictors that its rows can fit.</param>
    public SolverOutcome Solve(double[][] scores, bool[]? changed = null, bool giveUpEarly = false)
    {
        Rounds = 0;
        for (var k = 0; k < first.Length; k++)
        {
            var mostActive = giveUpEarly ? (2 * problem.DesignOf(k).Freedom) + 50 : int.MaxValue;
            if ((changed is null || changed[k]) && !first[k].Solve(scores[k], flatWeights, mostActive))
                return SolverOutcome.TooManySelected;
        }

        if (rule.MaxRounds == 0)
            return SolverOutcome.Converged;
        var (largestScore, tolerance) = (0.0, Reweighting.Tolerance);
        for (var k = 0; k < first.Length; k++)
        {
            current[k].CopyFrom(first[k]);
            var largest = Vectors.LargestMagnitude(first[k].Active.Values);
            largestScore = Math.Max(largestScore, Vectors.LargestMagnitude(scores[k]) + (largest * first[k].Active.Count));
            // Doubles cannot resolve 1e-10 in coefficients of a million standard errors.
            tolerance = Math.Max(tolerance, 4e-15 * largest / first[k].Active.SmallestPivot);
        }

        return Iterate(scores, tolerance, droppedCanReturn: rule.MaxWeight < 1e3 * largestScore);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SolverOutcome Iterate(double[][] scores, double tolerance, bool droppedCanReturn)
    {
        Array.Fill(weights, rule.MaxWeight);
        survivorCount = 0;
        while (Rounds < rule.MaxRounds)
        {
            UpdateWeights();
            var candidates = survivors.AsSpan(0, survivorCount);
            if (Rounds++ % 1024 == 0)
                Work.ThrowIfCancelled();
            double moved = 0;
            for (var k = 0; k < current.Length; k++)
            {
                if (Rounds == 1)
                    problem.DesignOf(k).Prefetch(candidates);
                current[k].Active.Moved = 0;
                if (!(droppedCanReturn ? current[k].Solve(scores[k], weights) : current[k].Reweight(scores[k], weights, candidates)))
                    return SolverOutcome.TooManySelected;
                moved = Math.Max(moved, current[k].Active.Moved);
            }

            if (moved <= tolerance)
                return SolverOutcome.Converged;
        }

        return SolverOutcome.OutOfRounds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateWeights()
    {
        foreach (var predictor in survivors.AsSpan(0, survivorCount))
            weights[predictor] = rule.MaxWeight;
        var count = 0;
        foreach (var lasso in current)
        {
            var members = lasso.Active.Members;
            var values = lasso.Active.Values;
            for (var e = 0; e < members.Length; e++)
            {
                if (gamma[members[e]] == 0)
                    survivors[count++] = members[e];
                gamma[members[e]] += Math.Abs(values[e]);
            }
        }

        survivorCount = count;
        foreach (var predictor in survivors.AsSpan(0, count))
            (weights[predictor], gamma[predictor]) = (rule.Weight(gamma[predictor]), 0);
    }
}
