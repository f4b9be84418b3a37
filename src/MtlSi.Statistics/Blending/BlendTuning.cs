namespace MtlSi.Statistics.Blending;

/// <summary>What the blend learns from five folds of its training rows.</summary>
/// <param name="Share">That of the sparse part, for all tasks.</param>
/// <param name="Sparse">For a task with a link, that part's out-of-fold predictions, on every row of the
/// sample.</param>
/// <param name="Dense">The same of the dense part.</param>
internal sealed record BlendTuning(double Share, double[]?[] Sparse, double[]?[] Dense)
{
    private const int FoldCount = 5;

    // The share starts from a half, with the weight of this many units of information.
    private const double PriorWeight = 10;

    /// <param name="set">The training rows.</param>
    /// <param name="responses">Their responses.</param>
    /// <param name="sparse">The sparse part.</param>
    /// <param name="denseWithout">For tasks of one design, dense predictions of some of its rows without those.</param>
    public static BlendTuning Of(
        TrainingSet set, FittedResponses responses, SparsePart sparse, Func<int[], int[], double[][]> denseWithout)
    {
        int[] train = [.. set.Designs.SelectMany(design => design.Rows).Distinct().Order()];
        var folds = Folds(set, responses, train);
        var ofSparse = sparse.OutOfFold(train, folds);

        IEnumerable<(double[] Sparse, double[] Dense)> OutOfFold(int[] tasks)
        {
            var design = set.DesignOf(tasks[0]);
            var roots = design.Observations.Roots;
            var own = Array.ConvertAll(tasks, _ => new double[design.Rows.Length]);
            var dense = Array.ConvertAll(tasks, _ => new double[design.Rows.Length]);
            Work.For(folds.Length, fold =>
            {
                var rows = Arrays.PositionsIn(design.Rows, set.Sample.RowsOf(tasks[0], folds[fold]));
                foreach (var (t, predicted) in (rows is [] ? [] : denseWithout(tasks, rows)).Index())
                {
                    // A fold that the lasso cannot fit says nothing for or against it.
                    for (var i = 0; i < rows.Length; i++)
                    {
                        dense[t][rows[i]] = predicted[i];
                        own[t][rows[i]] = ofSparse[fold]?[tasks[t]][i] * (roots?[rows[i]] ?? 1) ?? predicted[i];
                    }
                }
            });
            return own.Select(design.Basis.Residuals).Zip(dense.Select(design.Basis.Residuals));
        }

        var parts = set.ByDesign(OutOfFold);
        double[]? Kept(double[] scaled, int k)
        {
            var rows = set.DesignOf(k).Observations;
            return responses.Observed[k].Family.IsLinear
                ? null
                : Arrays.Scatter(rows.Positions, rows.Unscaled(scaled), set.Sample.Features.Rows);
        }

        return new(
            ShareOf(responses.Adjusted, parts),
            [.. parts.Select((part, k) => Kept(part.Sparse, k))],
            [.. parts.Select((part, k) => Kept(part.Dense, k))]);
    }

    /// <summary>A task's out-of-fold predictions at some share, on the given rows.</summary>
    public double[] Scores(int task, double share, int[] rows) =>
        Sparse[task]!.At(rows).Times(share).Plus(Dense[task]!.At(rows), 1 - share);

    // Least squares of the dense errors e on g, the sparse less the dense predictions, each task at unit noise.
    private static double ShareOf(double[][] responses, (double[] Sparse, double[] Dense)[] parts)
    {
        var (top, bottom) = (PriorWeight / 2, PriorWeight);
        foreach (var (y, (sparse, dense)) in responses.Zip(parts))
        {
            var (e, g) = (y.Minus(dense), sparse.Minus(dense));
            if (Arrays.SumOfSquares(e.Minus(g.Times(0.5))) / y.Length is not (> 0 and var noise))
                continue;
            top += Vectors.Dot(g, e) / noise;
            bottom += Arrays.SumOfSquares(g) / noise;
        }

        return Math.Clamp(top / bottom, 0, 1);
    }

    // Clusters are dealt in the order of their own values, which neither a seed nor the order of the rows moves.
    private static int[][] Folds(TrainingSet set, FittedResponses responses, int[] train)
    {
        var (ofResponses, ofColumns) = (new double[train[^1] + 1], new double[train[^1] + 1]);
        var squares = set.Designs.ToDictionary(one => one, one => Matrices.SquaredRowNorms(one.Design.Columns!));
        foreach (var (k, y) in responses.Adjusted.Index())
        {
            var (design, norm) = (set.DesignOf(k), Vectors.Norm(y));
            foreach (var (i, row) in design.Rows.Index())
            {
                ofResponses[row] += norm > 0 ? y[i] / norm : 0;
                ofColumns[row] += squares[design][i];
            }
        }

        // Rounded, so that equal responses tie and the columns decide.
        static double Key(double[] values, IEnumerable<int> rows) => Math.Round(rows.Sum(row => values[row]), 9);
        var clusters = train.GroupBy(row => (set.Sample.Clusters ?? set.Sample.Subjects)[row])
            .OrderBy(rows => Key(ofResponses, rows)).ThenBy(rows => Key(ofColumns, rows));
        var dealt = clusters.Index().GroupBy(cluster => cluster.Index % FoldCount, cluster => cluster.Item);
        return [.. dealt.Select(fold => fold.SelectMany(rows => rows).Order().ToArray())];
    }
}
