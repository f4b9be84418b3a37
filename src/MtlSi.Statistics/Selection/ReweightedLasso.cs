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

    /// <summary>Whether only the supports and signs are wanted, so that the rounds may end once those are settled.</summary>
    public bool SupportsSuffice { get; set; }

    /// <summary>A hash of the supports and signs of the first lassos and of the earliest rounds, where the outcome is mostly decided.</summary>
    public ulong EarlySupports { get; private set; }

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

        EarlySupports = Signature(first);
        if (rule.MaxRounds == 0)
            return SolverOutcome.Converged;
        double scale = 0;
        for (var k = 0; k < first.Length; k++)
        {
            current[k].CopyFrom(first[k]);
            scale = Math.Max(scale, Vectors.LargestMagnitude(scores[k]) + Vectors.LargestMagnitude(first[k].Active.Values));
        }

        return Iterate(scores, scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SolverOutcome Iterate(double[][] scores, double scale)
    {
        // Unless lambda_0 is far above any gradient, a predictor that has left every task can still come back.
        var droppedCanReturn = rule.MaxWeight < 1e4 * scale;
        Array.Fill(weights, rule.MaxWeight);
        survivorCount = 0;
        var (lastStep, lastSignature) = (0.0, 0UL);
        while (Rounds < rule.MaxRounds)
        {
            UpdateWeights();
            var candidates = survivors.AsSpan(0, survivorCount);
            if (Rounds++ % 1024 == 0)
                Work.ThrowIfCancelled();
            var (converged, step) = (true, 0.0);
            for (var k = 0; k < current.Length; k++)
            {
                if (Rounds == 1)
                    problem.DesignOf(k).Prefetch(candidates);
                current[k].Active.Moved = 0;
                if (!(droppedCanReturn ? current[k].Solve(scores[k], weights) : current[k].Reweight(scores[k], weights, candidates)))
                    return SolverOutcome.TooManySelected;

                // Doubles cannot resolve the tolerance where scores are huge or predictors nearly collinear.
                step = double.MaxNative(step, current[k].Active.Moved);
                converged &= current[k].Active.Moved <= Math.Max(Reweighting.Tolerance, 4e-15 * scale / current[k].Active.SmallestPivot);
            }

            var signature = Signature(current);
            if (Rounds <= EarlyRounds)
                EarlySupports = (EarlySupports * 31) + signature;
            if (converged || (SupportsSuffice && !droppedCanReturn && signature == lastSignature && AreSettled(scores, step, step / lastStep)))
                return SolverOutcome.Converged;
            (lastStep, lastSignature) = (signature == lastSignature ? step : 0, signature);
        }

        return SolverOutcome.OutOfRounds;
    }

    private static ulong Signature(WeightedLasso[] lassos)
    {
        ulong signature = 0;
        foreach (var lasso in lassos)
            signature = (signature * 0x100000001B3) + lasso.Active.Signature;
        return signature;
    }

    // The rounds contract at a rate q, taken as the worse of the last steps' ratio and each predictor's own. A fixed point lies within
    // step / (1 - q) if the step is small beside (1 - q)^2 (Kantorovich), and the supports there are today's if nothing is that close
    // to entering or leaving. Near any change of outcome one of the two fails, and the rounds go on to the full tolerance.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AreSettled(double[][] scores, double step, double rate)
    {
        const double Safety = 20, LargestStep = 1e-3;
        if (!(step < LargestStep && rate < 1 && Safety * step < (1 - rate) * (1 - rate)))
            return false;
        foreach (var lasso in current)
        {
            for (var e = 0; e < lasso.Active.Count; e++)
                gamma[lasso.Active.Members[e]] += lasso.Active.Sensitivity(e);
        }

        var candidates = survivors.AsSpan(0, survivorCount);
        foreach (var j in candidates)
            (rate, gamma[j]) = (double.MaxNative(rate, gamma[j] * weights[j] * weights[j] * weights[j] / (2 * rule.Penalty * rule.Penalty)), 0);
        if (!(rate < 1 && Safety * step < (1 - rate) * (1 - rate)))
            return false;
        for (var k = 0; k < current.Length; k++)
        {
            if (!current[k].HasMargin(scores[k], weights, candidates, 3 * step / (1 - rate)))
                return false;
        }

        return true;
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
