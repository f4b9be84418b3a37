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
    private const int EarlyRounds = 2;

    private readonly Problem problem;
    private readonly Reweighting rule;
    private readonly RoundWeights weights;
    private readonly double[] flatWeights;

    // The first lassos, then those of each warm round, and last those that all later rounds share.
    private readonly WeightedLasso[][] stages;
    private WeightedLasso[] latest;
    private int warmStages = 1;

    /// <param name="problem">The data.</param>
    /// <param name="rule">The penalty.</param>
    /// <param name="warmRounds">For many solves on like scores: how many early rounds start from their own last solution.</param>
    public ReweightedLasso(Problem problem, Reweighting rule, int warmRounds = 0)
    {
        (this.problem, this.rule, weights, flatWeights) = (problem, rule, new(problem.Predictors, rule), new double[problem.Predictors]);
        Array.Fill(flatWeights, rule.Penalty);
        stages = new WeightedLasso[rule.MaxRounds == 0 ? 1 : warmRounds + 2][];
        for (var i = 0; i < stages.Length; i++)
            stages[i] = Array.ConvertAll(problem.Tasks, task => new WeightedLasso(problem.Designs[task.Design], rule.Ridge));
        latest = stages[0];
    }

    public int Rounds { get; private set; }

    /// <summary>Whether only the supports and signs are wanted, so that the rounds may end once those are settled.</summary>
    public bool SupportsSuffice { get; set; }

    /// <summary>
    /// A hash of the supports and signs of the first lassos and of the earliest rounds, where the outcome is mostly decided.
    /// </summary>
    public ulong EarlySupports { get; private set; }

    public ActiveSet Solution(int task) => latest[task].Active;

    /// <summary>Hands the memory to later solvers. This one cannot be used afterwards.</summary>
    public void Release()
    {
        foreach (var lassos in stages)
            Array.ForEach(lassos, lasso => lasso.Active.Release());
    }

    public void WarmStartFrom(ReweightedLasso other)
    {
        warmStages = other.warmStages;
        for (var i = 0; i < warmStages; i++)
            Copy(other.stages[i], stages[i]);
    }

    /// <param name="scores">T, K x p.</param>
    /// <param name="changed">The tasks whose scores differ from the last solve's; null for all.</param>
    /// <param name="giveUpEarly">Whether to stop once a first lasso holds over twice the predictors that its rows can fit.</param>
    public SolverOutcome Solve(double[][] scores, bool[]? changed = null, bool giveUpEarly = false)
    {
        var first = latest = stages[0];
        Rounds = 0;
        for (var k = 0; k < first.Length; k++)
        {
            var mostActive = giveUpEarly ? (2 * problem.DesignOf(k).Freedom) + 50 : int.MaxValue;
            if ((changed is null || changed[k]) && !first[k].Solve(scores[k], flatWeights, mostActive))
                return SolverOutcome.TooManySelected;
        }

        EarlySupports = Signature(first);
        if (rule.MaxRounds == 0)
            return SolverOutcome.Converged;
        double scale = 0;
        for (var k = 0; k < first.Length; k++)
            scale = Math.Max(scale, Vectors.LargestMagnitude(scores[k]) + Vectors.LargestMagnitude(first[k].Active.Values));
        return Iterate(scores, scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SolverOutcome Iterate(double[][] scores, double scale)
    {
        // Unless lambda_0 is far above any gradient, a predictor that has left every task can still come back.
        var droppedCanReturn = rule.MaxWeight < 1e4 * scale;
        var (lastStep, lastSignature) = (0.0, 0UL);
        while (Rounds < rule.MaxRounds)
        {
            if (Rounds == 0 || droppedCanReturn)
                weights.Restart(latest);
            weights.Update(latest);
            if (Rounds++ % 1024 == 0)
                Work.ThrowIfCancelled();
            var (converged, step) = (MoveToStage(droppedCanReturn), 0.0);
            var current = latest;
            for (var k = 0; k < current.Length; k++)
            {
                if (Rounds == 1)
                    problem.DesignOf(k).Prefetch(weights.Survivors);
                current[k].Active.Moved = 0;
                var solved = droppedCanReturn
                    ? current[k].Solve(scores[k], weights.Values)
                    : current[k].Reweight(scores[k], weights.Values, weights.Survivors);
                if (!solved)
                    return SolverOutcome.TooManySelected;

                // Doubles cannot resolve the tolerance where scores are huge or predictors nearly collinear.
                step = double.MaxNative(step, current[k].Active.Moved);
                converged &= current[k].Active.Moved <= Math.Max(Reweighting.Tolerance, 4e-15 * scale / current[k].Active.SmallestPivot);
            }

            var signature = Signature(current);
            if (Rounds <= EarlyRounds)
                EarlySupports = (EarlySupports * 31) + signature;
            var isSteady = signature == lastSignature && Rounds >= stages.Length - 1;
            var mayStopEarly = SupportsSuffice && !droppedCanReturn && isSteady;
            if (converged || (mayStopEarly && weights.AreSettled(current, scores, step, step / lastStep)))
                return SolverOutcome.Converged;
            (lastStep, lastSignature) = (isSteady ? step : 0, signature);
        }

        return SolverOutcome.OutOfRounds;
    }

    // Returns whether this round starts from the one before, so that the distance it moves is a step of the iteration.
    private bool MoveToStage(bool droppedCanReturn)
    {
        if (Rounds >= stages.Length)
            return true;
        var (previous, isWarm) = (latest, Rounds < warmStages);
        latest = stages[Rounds];
        if (isWarm)
            return false;
        if (droppedCanReturn || Rounds < stages.Length - 1)
        {
            Copy(previous, latest);
        }
        else
        {
            for (var k = 0; k < latest.Length; k++)
                latest[k].CopyFrom(previous[k], weights.Survivors);
        }

        warmStages = Math.Min(Rounds + 1, stages.Length - 1);
        return true;
    }

    private static void Copy(WeightedLasso[] from, WeightedLasso[] to)
    {
        for (var k = 0; k < from.Length; k++)
            to[k].CopyFrom(from[k]);
    }

    private static ulong Signature(WeightedLasso[] lassos)
    {
        ulong signature = 0;
        foreach (var lasso in lassos)
            signature = (signature * 0x100000001B3) + lasso.Active.Signature;
        return signature;
    }
}
