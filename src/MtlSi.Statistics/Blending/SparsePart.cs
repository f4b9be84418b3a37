namespace MtlSi.Statistics.Blending;

/// <summary>The multi-task lasso at its default penalty, whose own shrunken coefficients predict.</summary>
internal sealed class SparsePart
{
    private readonly TrainingSet set;
    private readonly Selector selector;
    private readonly double penalty;

    public SparsePart(TrainingSet set, Problem problem)
    {
        this.set = set;
        var sizes = new Sizes(problem.Designs.Min(design => design.Rows), problem.UsableCount, problem.Tasks.Length);
        selector = new(problem, V: 0, Draws: null, new DefaultRidge().Value(sizes));
        penalty = new AutoPenalty().Values(sizes)[0];
        Models = Solve(problem);
    }

    public TaskPredictor[] Models { get; }

    /// <summary>By fold and then by task, what a fit on the other folds predicts; null where there is none.</summary>
    public double[][]?[] OutOfFold(int[] train, int[][] folds)
    {
        var sigma = Array.ConvertAll(selector.Problem.Tasks, task => task.Sigma);
        var workingSet = set.Designs.All(Downdate.Suits)
            ? null
            : FoldWorkingSet.TryCreate(set.Sample, train, new Procedure(selector), penalty);

        double[][]? TryPredict(int[] rows)
        {
            try
            {
                var others = Arrays.Others(Arrays.PositionsIn(train, rows), train.Length);
                var fit = workingSet is null
                    ? new(set.Within(train.At(others)), set.Sample.Observed, sigma, ErrorModel.Independent)
                    : FoldFit.Of(set.Sample, train.At(others), sigma, workingSet).Responses;
                return [.. fit.HoldOut(rows).Zip(Solve(fit.Problem), (held, model) => held.Predict(model))];
            }
            catch (Exception error) when (error is InputException or ComputationException)
            {
                return null;
            }
        }

        return Work.Map(folds.Length, fold => TryPredict(folds[fold]));
    }

    private TaskPredictor[] Solve(Problem problem)
    {
        var selection = (selector with { Problem = problem }).Select(penalty);
        TaskPredictor OfTask(int[] support, int k) =>
            new(support, selection.Coefficients[k].Times(Array.ConvertAll(support, j => problem.Unit(k, j))));
        return [.. selection.Supports.Select(OfTask)];
    }
}
