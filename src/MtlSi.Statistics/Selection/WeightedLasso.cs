using System.Runtime.CompilerServices;
using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// Minimizes 1/2 b'(G + ridge I) b - T'b + sum_j w_j |b_j| by a primal active-set method, starting from its last solution.
/// G is p x p with a unit diagonal; T and w have p entries. It stops when no optimality condition is violated, so its
/// accuracy does not depend on how correlated the predictors are, as that of coordinate descent would.
/// </summary>
internal sealed class WeightedLasso(Design design, double ridge)
{
    private const int SmallestWorkingSet = 32;

    // (G b)_j as last measured, and the drift then. The drift since bounds its change, which spares most measurements.
    private readonly double[] fitted = new double[design.Predictors], measuredAt = new double[design.Predictors];
    private GradientScreen? screen;

    public ActiveSet Active { get; } = new(design, ridge);

    private double Drift => design.Coherence * Active.Travel;

    public void CopyFrom(WeightedLasso other)
    {
        Active.CopyFrom(other.Active);
        screen = other.screen;
        other.fitted.CopyTo(fitted, 0);
        other.measuredAt.CopyTo(measuredAt, 0);
    }

    /// <summary>The same, for a lasso that from now on is only reweighted among <paramref name="candidates"/>.</summary>
    public void CopyFrom(WeightedLasso other, ReadOnlySpan<int> candidates)
    {
        Active.CopyFrom(other.Active);
        foreach (var j in candidates)
            (fitted[j], measuredAt[j]) = (other.fitted[j], other.measuredAt[j]);
    }

    /// <summary>
    /// Solves over all predictors. False means that there is no minimum with at most <paramref name="mostActive"/> of them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(double[] scores, double[] weights, int mostActive = int.MaxValue)
    {
        Active.Optimize(scores, weights);
        for (var pass = 0; ; pass++)
        {
            if (Violators(scores, weights) is not { } violators)
                return true;
            RequireProgress(pass);
            Work.ThrowIfCancelled();
            design.Prefetch(violators);
            if (!Admit(scores, weights, violators) || Active.Count > mostActive)
                return false;
        }
    }

    /// <summary>Solves again, given that none but <paramref name="candidates"/> can enter.</summary>
    public bool Reweight(double[] scores, double[] weights, ReadOnlySpan<int> candidates)
    {
        Active.Optimize(scores, weights);
        return Admit(scores, weights, candidates);
    }

    /// <summary>
    /// Whether every coefficient is further than <paramref name="margin"/> from leaving, and every candidate from entering.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool HasMargin(double[] scores, double[] weights, ReadOnlySpan<int> candidates, double margin)
    {
        foreach (var value in Active.Values)
        {
            if (Math.Abs(value) <= margin)
                return false;
        }

        var drift = Drift;
        foreach (var j in candidates)
        {
            var limit = weights[j] - margin;
            if (!Active.Contains(j) && MayReach(j, scores[j], limit, drift) && Math.Abs(scores[j] - fitted[j]) >= limit)
                return false;
        }

        return true;
    }

    // Rounding must not make a predictor enter and leave for ever.
    private static double Slack(double score) => 1e-11 + (1e-13 * Math.Abs(score));

    // Whether an inactive predictor's gradient could be as large as the limit. If so, it is measured afresh.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayReach(int predictor, double score, double limit, double drift)
    {
        if (Math.Abs(score - fitted[predictor]) + (drift - measuredAt[predictor]) < limit)
            return false;
        (fitted[predictor], measuredAt[predictor]) = (Active.Fitted(predictor), drift);
        return true;
    }

    private void RequireProgress(int pass)
    {
        if (pass > 1000 + design.Predictors)
        {
            throw new ComputationException(
                "the lasso did not converge, because the predictors are nearly collinear; raise selection.ridge, or set preprocess.pca");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Admit(double[] scores, double[] weights, ReadOnlySpan<int> candidates)
    {
        for (var pass = 0; ; pass++)
        {
            var (entered, drift) = (false, Drift);
            foreach (var predictor in candidates)
            {
                if (Active.Contains(predictor) || !MayReach(predictor, scores[predictor], weights[predictor], drift))
                    continue;
                var slope = scores[predictor] - fitted[predictor];
                if (Math.Abs(slope) <= weights[predictor] + Slack(scores[predictor]))
                    continue;
                if (!Active.Enter(predictor, slope, weights[predictor]))
                    return false;
                (entered, measuredAt[predictor], drift) = (true, double.NegativeInfinity, Drift);
            }

            if (!entered)
                return true;
            RequireProgress(pass);
            Active.Optimize(scores, weights);
        }
    }

    // The working set: the worst violators of the optimality conditions, worst first. Null when there is none.
    private int[]? Violators(double[] scores, double[] weights)
    {
        if (design.Gram is null)
            return Worst(MeasureSuspects(scores, weights), scores, weights);
        MeasureAll();
        return Worst(design.Usable, scores, weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] MeasureSuspects(double[] scores, double[] weights)
    {
        var (columns, fit) = (design.WideGram.Transposed, new double[design.Rows]);
        for (var e = 0; e < Active.Count; e++)
            Vectors.AddScaled(fit, Active.Values[e], columns.Row(Active.Members[e]));

        // Past this many, measuring them costs about as much as a new screen.
        var worthMeasuring = (int)((long)design.Predictors * Active.Count / (12 * design.Rows));
        var suspects = screen?.Suspects(Active, fit, scores, weights, worthMeasuring)
            ?? (screen = new(design.WideGram, Active, fit)).Suspects(Active, fit, scores, weights, int.MaxValue)!;
        foreach (var j in suspects)
            (fitted[j], measuredAt[j]) = (Vectors.Dot(columns.Row(j), fit), Drift);
        return [.. suspects];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureAll()
    {
        Array.Clear(fitted);
        Array.Fill(measuredAt, Drift);
        for (var e = 0; e < Active.Count; e++)
        {
            Vectors.AddScaled(fitted, Active.Values[e], design.GramRow(Active.Members[e]));
            measuredAt[Active.Members[e]] = double.NegativeInfinity;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[]? Worst(int[] measured, double[] scores, double[] weights)
    {
        List<int>? found = null;
        foreach (var j in measured)
        {
            var size = Math.Abs(scores[j] - fitted[j]);
            if (size > weights[j] && !Active.Contains(j) && size > weights[j] + (2 * Slack(scores[j])))
                (found ??= []).Add(j);
        }

        if (found is null)
            return null;
        int[] violators = [.. found];
        var order = new double[violators.Length];
        for (var i = 0; i < order.Length; i++)
            order[i] = weights[violators[i]] - Math.Abs(scores[violators[i]] - fitted[violators[i]]);
        Array.Sort(order, violators);
        return violators[..Math.Min(violators.Length, Math.Max(SmallestWorkingSet, Active.Count))];
    }
}
