using MathNet.Numerics.Distributions;
using MtlSi.Numerics;
using Normal = MtlSi.Numerics.Normal;

namespace MtlSi.Statistics;

/// <summary>Intervals that take the model as given: right on rows that took no part in selecting it, wrong on those that did.</summary>
internal static class LeastSquaresIntervals
{
    public static Interval Wald(double estimate, double standardError, double level, double leastSquares, double leastSquaresError)
    {
        var half = -Normal.Quantile((1 - level) / 2) * standardError;
        var pValue = 2 * Normal.Cdf(-Math.Abs(estimate) / standardError);
        return new(estimate, estimate - half, estimate + half, pValue, leastSquares, leastSquaresError);
    }

    /// <summary>With each task's noise level as it stands in the problem.</summary>
    public static Interval?[] Plain(Problem problem, int[][] supports, TargetKind kind, Target[] targets, double level) =>
        new Estimators(problem, supports, kind).InBatches(targets, acrossTasks: SpanTasks(targets), (_, moments) => i =>
        {
            var (estimate, error) = (moments.Estimates[i], Math.Sqrt(moments.Variances[i]));
            return Wald(estimate, error, level, estimate, error);
        }, needsScores: false);

    /// <summary>
    /// With the noise level of the selected model, and Student's t for its degrees of freedom, unless the noise is known.
    /// </summary>
    public static Interval?[] OnFreshRows(Problem problem, int[][] supports, TargetKind kind, Target[] targets, double level)
    {
        if (problem.NoiseIsKnown || problem.ClusterScores is not null)
            return Plain(problem, supports, kind, targets, level);
        int[] freedom = [.. supports.Select((support, k) => problem.DesignOf(k).Freedom - support.Length)];
        var refitted = problem with { Tasks = [.. problem.Tasks.Select((task, k) => WithModelNoise(problem, k, supports[k], freedom[k]))] };
        var quantiles = freedom.Distinct().ToDictionary(count => count, count => StudentT.InvCDF(0, 1, count, (1 + level) / 2));
        return new Estimators(refitted, supports, kind).InBatches(targets, acrossTasks: SpanTasks(targets), (batch, moments) => i =>
        {
            var (estimate, error) = (moments.Estimates[i], Math.Sqrt(moments.Variances[i]));
            var count = batch[i].Terms.Min(term => freedom[term.Task]);
            var (half, pValue) = (quantiles[count] * error, 2 * StudentT.CDF(0, 1, count, -Math.Abs(estimate) / error));
            return new(estimate, estimate - half, estimate + half, pValue, estimate, error);
        }, needsScores: false);
    }

    /// <summary>Each task's least-squares coefficients on its support, in the user's units.</summary>
    public static double[][] Refit(Problem problem, int[][] supports) =>
        [.. supports.Select((support, k) => Solve(problem, k, support).Select((b, e) => b * problem.Unit(k, support[e])).ToArray())];

    private static bool SpanTasks(Target[] targets) => targets.Any(target => target.Terms.Any(term => term.Task != target.Terms[0].Task));

    private static double[] Solve(Problem problem, int task, int[] support)
    {
        var (design, scores) = (problem.DesignOf(task), problem.Tasks[task].Scores.At(support));
        return design.IsOrthogonal ? scores
            : Cholesky.TryFactor(design.GramBlock(support))?.Solve(scores)
            ?? throw new InputException(
                $"the predictors selected for task '{problem.Tasks[task].Name}' are collinear; raise selection.penalty");
    }

    private static TaskData WithModelNoise(Problem problem, int k, int[] support, int freedom)
    {
        var task = problem.Tasks[k];
        var ratio = Math.Sqrt((task.SumOfSquares - Vectors.Dot(task.Scores.At(support), Solve(problem, k, support))) / freedom);
        return ratio > 0 && double.IsFinite(ratio)
            ? task with
            {
                Scores = task.Scores.Times(1 / ratio),
                Sigma = task.Sigma * ratio,
                SumOfSquares = task.SumOfSquares / (ratio * ratio)
            }
            : throw new InputException(
                $"the model selected for task '{task.Name}' fits the rows kept for inference perfectly, so their noise cannot be " +
                "estimated; raise selection.penalty, or keep more rows for inference");
    }
}
