using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// For a batch of targets: theta, its variance, and its covariance with each task's scores (targets x p; null for zeros).
/// </summary>
internal sealed record TargetMoments(double[] Estimates, double[] Variances, Matrix?[] WithScores);

/// <summary>The least-squares estimators theta = sum_k u_k'c_k of the selected coefficients and of their combinations.</summary>
internal sealed class Estimators
{
    private const int BatchSize = 128;

    private readonly Problem problem;
    private readonly int[][] supports;

    // For each task, the predictors that u is spread over, and one row of u for each selected coefficient.
    private readonly (int[] Spread, Matrix Rows)[] estimators;

    public Estimators(Problem problem, int[][] supports, TargetKind kind)
    {
        (this.problem, this.supports, Kind) = (problem, supports, kind);
        var fullInverses = new Matrix?[problem.Designs.Length];
        estimators = new (int[], Matrix)[supports.Length];
        for (var k = 0; k < supports.Length; k++)
        {
            var design = problem.DesignOf(k);
            if (kind == TargetKind.Selected)
            {
                estimators[k] = (supports[k], design.TryInvert(supports[k]) ?? throw new InputException(
                    $"the predictors selected for task '{problem.Tasks[k].Name}' are collinear; raise selection.penalty"));
                continue;
            }

            var inverse = fullInverses[problem.Tasks[k].Design] ??= design.TryInvert(design.Usable) ?? throw new InputException(
                $"inference.target: full needs linearly independent predictors, and the {design.Usable.Length:N0} of task " +
                $"'{problem.Tasks[k].Name}' are not, on its {Wording.Count(design.Rows, "training row")}; " +
                "use target: selected, or set preprocess.pca");
            estimators[k] = (design.Usable, inverse.SelectRows([.. supports[k].Select(j => Array.BinarySearch(design.Usable, j))]));
        }
    }

    public TargetKind Kind { get; }

    /// <summary>The error for a selected coefficient that got no interval, which only robust errors can cause.</summary>
    public static InputException NoVariance(string task, string predictor) => new(
        $"the robust variance of '{predictor}' in task '{task}' is zero, since it rests on a single subject or cluster; " +
        "remove that predictor, or use noise.errors: correlated");

    public bool IsEstimable(Target target) =>
        target.Terms.Length > 0 && target.Terms.All(term => Array.BinarySearch(supports[term.Task], term.Predictor) >= 0);

    /// <summary>
    /// Runs <paramref name="infer"/> on batches of the estimable targets, so that memory does not grow with their number.
    /// A target with an unselected term, or one that is identically zero, gets null.
    /// </summary>
    public Interval?[] InBatches(
        Target[] targets, bool acrossTasks, Func<Target[], TargetMoments, Func<int, Interval>> infer, bool needsScores = true)
    {
        var intervals = new Interval?[targets.Length];
        var batches = Arrays.Indices(targets.Length).Where(i => IsEstimable(targets[i]))
            .GroupBy(i => targets[i].Terms[0].Task).SelectMany(group => group.Chunk(BatchSize)).ToArray();
        int total = batches.Sum(batch => batch.Length), done = 0;
        foreach (var batch in batches)
        {
            var members = targets.At(batch);
            var isPlain = !needsScores && problem.ClusterScores is null && members.All(target => target.Terms.Length == 1);
            var moments = isPlain ? CoefficientMoments(members) : Moments(members, acrossTasks);
            var inferOne = infer(members, moments);
            Work.For(batch.Length, i =>
            {
                if (moments.Variances[i] > 1e-12 * SmallestVariance(members[i]))
                    intervals[batch[i]] = inferOne(i);
                Work.Report(Interlocked.Increment(ref done) / (double)total);
            });
        }

        return intervals;
    }

    /// <summary>The value that a target's interval should cover, u'E[c], given each task's X'E[y] in the response's units.</summary>
    public double TrueValue(Target target, double[][] meanScores) => target.Terms.Sum(term =>
        term.Weight / problem.DesignOf(term.Task).Norms[term.Predictor] * Vectors.Dot(
            Row(term), meanScores[term.Task].At(estimators[term.Task].Spread)));

    public TargetMoments Moments(Target[] targets, bool acrossTasks)
    {
        var weights = new Matrix?[supports.Length];
        for (var i = 0; i < targets.Length; i++)
        {
            foreach (var term in targets[i].Terms)
            {
                var block = weights[term.Task] ??= Matrix.Zeros(targets.Length, estimators[term.Task].Spread.Length);
                Vectors.AddScaled(block.Row(i), term.Weight * problem.Unit(term.Task, term.Predictor), Row(term));
            }
        }

        var moments = new TargetMoments(new double[targets.Length], new double[targets.Length], new Matrix?[supports.Length]);
        int[] tasks = [.. Arrays.Indices(supports.Length).Where(k => weights[k] is not null)];
        foreach (var k in tasks)
        {
            Vectors.AddScaled(moments.Estimates, 1, Products.Multiply(weights[k]!, problem.Tasks[k].Scores.At(estimators[k].Spread)));
            var blocks = problem.CovarianceWithScores(k, estimators[k].Spread, weights[k]!, acrossTasks);
            for (var other = 0; other < blocks.Length; other++)
            {
                if (moments.WithScores[other] is { } sum && blocks[other] is { } block)
                    Vectors.AddScaled(sum.Values, 1, block.Values);
                moments.WithScores[other] ??= blocks[other];
            }
        }

        foreach (var k in tasks)
        {
            var onSpread = moments.WithScores[k]!.SelectColumns(estimators[k].Spread);
            for (var i = 0; i < targets.Length; i++)
                moments.Variances[i] += Vectors.Dot(weights[k]!.Row(i), onSpread.Row(i));
        }

        return moments;
    }

    // Of single coefficients of one task, whose variances are on the diagonal of the inverse.
    private TargetMoments CoefficientMoments(Target[] targets)
    {
        var (task, spread) = (targets[0].Terms[0].Task, estimators[targets[0].Terms[0].Task].Spread);
        var scores = problem.Tasks[task].Scores.At(spread);
        var moments = new TargetMoments(new double[targets.Length], new double[targets.Length], new Matrix?[supports.Length]);
        foreach (var (i, term) in targets.Select(target => target.Terms[0]).Index())
        {
            var scale = term.Weight * problem.Unit(task, term.Predictor);
            moments.Estimates[i] = scale * Vectors.Dot(Row(term), scores);
            moments.Variances[i] = scale * scale * Row(term)[Array.BinarySearch(spread, term.Predictor)];
        }

        return moments;
    }

    private Span<double> Row(TargetTerm term) => estimators[term.Task].Rows.Row(Array.BinarySearch(supports[term.Task], term.Predictor));

    // The variance that the terms would have if they were uncorrelated and each predictor stood alone.
    private double SmallestVariance(Target target) =>
        target.Terms.Sum(term => Math.Pow(term.Weight * problem.Unit(term.Task, term.Predictor), 2));
}
