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

    private readonly double[] gradient = new double[design.Predictors];

    // |gradient| less the travel when it was measured. Since |G_ij| <= 1, adding today's travel bounds today's gradient.
    private readonly double[] gradientBound = new double[design.Predictors];

    public ActiveSet Active { get; } = new(design, ridge);

    public void CopyFrom(WeightedLasso other)
    {
        Active.CopyFrom(other.Active);
        other.gradientBound.CopyTo(gradientBound, 0);
    }

    /// <summary>Solves over all predictors. False means that there is no minimum with at most <paramref name="mostActive"/> of them.</summary>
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

    /// <summary>Solves again after only the weights have changed, given that none but <paramref name="candidates"/> can enter.</summary>
    public bool Reweight(double[] scores, double[] weights, ReadOnlySpan<int> candidates)
    {
        Active.Optimize(scores, weights);
        return Admit(scores, weights, candidates);
    }

    /// <summary>Whether every coefficient is further than <paramref name="margin"/> from leaving, and every candidate from entering.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool HasMargin(double[] scores, double[] weights, ReadOnlySpan<int> candidates, double margin)
    {
        foreach (var value in Active.Values)
        {
            if (Math.Abs(value) <= margin)
                return false;
        }

        foreach (var predictor in candidates)
        {
            if (Active.Contains(predictor) || gradientBound[predictor] + Active.Travel + margin < weights[predictor])
                continue;
            var size = Math.Abs(scores[predictor] - Active.Fitted(predictor));
            gradientBound[predictor] = size - Active.Travel;
            if (size + margin >= weights[predictor])
                return false;
        }

        return true;
    }

    // Rounding must not make a predictor enter and leave for ever.
    private static double Slack(double score) => 1e-11 + (1e-13 * Math.Abs(score));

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
            var (entered, bounds, travel) = (false, gradientBound, Active.Travel);
            foreach (var predictor in candidates)
            {
                if (Active.Contains(predictor))
                {
                    bounds[predictor] = double.PositiveInfinity;
                    continue;
                }

                if (bounds[predictor] + travel <= weights[predictor])
                    continue;
                var slope = scores[predictor] - Active.Fitted(predictor);
                bounds[predictor] = Math.Abs(slope) - travel;
                if (Math.Abs(slope) <= weights[predictor] + Slack(scores[predictor]))
                    continue;
                if (!Active.Enter(predictor, slope, weights[predictor]))
                    return false;
                (entered, bounds[predictor], travel) = (true, double.PositiveInfinity, Active.Travel);
            }

            if (!entered)
                return true;
            RequireProgress(pass);
            Active.Optimize(scores, weights);
        }
    }

    // The working set: the worst violators of the optimality conditions, worst first. Null when there is none.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[]? Violators(double[] scores, double[] weights)
    {
        scores.CopyTo(gradient, 0);
        for (var e = 0; e < Active.Count; e++)
            Vectors.AddScaled(gradient, -Active.Values[e], design.GramRow(Active.Members[e]));

        List<int>? found = null;
        var travel = Active.Travel;
        for (var j = 0; j < gradient.Length; j++)
        {
            var size = Math.Abs(gradient[j]);
            gradientBound[j] = size - travel;
            if (size > weights[j] && !Active.Contains(j) && size > weights[j] + (2 * Slack(scores[j])))
                (found ??= []).Add(j);
        }

        foreach (var predictor in Active.Members)
            gradientBound[predictor] = double.PositiveInfinity;
        if (found is null)
            return null;
        int[] violators = [.. found];
        var order = new double[violators.Length];
        for (var i = 0; i < order.Length; i++)
            order[i] = weights[violators[i]] - Math.Abs(gradient[violators[i]]);
        Array.Sort(order, violators);
        return violators[..Math.Min(violators.Length, Math.Max(SmallestWorkingSet, Active.Count))];
    }
}
