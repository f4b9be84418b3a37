namespace MtlSi.Statistics.Inference;

/// <summary>The selection and the intervals of <c>borrow</c>. Nothing is fitted until it is needed.</summary>
internal sealed class BorrowInference
{
    private readonly Problem problem;
    private readonly RowData rows;
    private readonly int[][] models;
    private readonly double level;
    private readonly Lazy<FullTask[]> tasks;
    private readonly Lazy<SortedDictionary<int, Interval>[]> selected;

    /// <param name="problem">The designs.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="models">The predictors of each task's full model.</param>
    /// <param name="level">The confidence level, which also sets the false discovery rate.</param>
    public BorrowInference(Problem problem, RowData rows, int[][] models, double level)
    {
        this.problem = problem;
        this.rows = rows;
        this.models = models;
        this.level = level;
        FullTask FitTask(int k) => new(rows.Tasks[k], models[k], rows.Errors, problem.Tasks[k].Sigma);
        tasks = new(() => Work.Map(models.Length, FitTask));
        selected = new(Select);
    }

    public int[][] Supports => Array.ConvertAll(selected.Value, ofTask => ofTask.Keys.ToArray());

    /// <summary>A target is a selected coefficient only if it says so. Any other has its plain interval.</summary>
    public Interval?[] Infer(Target[] targets)
    {
        var intervals = new Interval?[targets.Length];
        var plain = new PlainModels(problem, rows, models, TargetKind.Selected);
        bool IsAsUnderOls(Target target) => target.IsFixed || (rows.Errors != ErrorModel.Robust && !IsSelected(target));
        var kinds = Arrays.Indices(targets.Length).ToLookup(i => IsAsUnderOls(targets[i]));
        foreach (var (i, interval) in kinds[true].Zip(plain.Intervals(targets.At([.. kinds[true]]), level)))
            intervals[i] = interval;
        foreach (var i in kinds[false])
            intervals[i] = plain.IsEstimable(targets[i]) ? Infer(targets[i]) : null;
        return intervals;
    }

    private bool IsSelected(Target target) => target.IsReported && target.Terms[0].Predictor < problem.Predictors;

    private Interval? Infer(Target target) => IsSelected(target)
        ? selected.Value[target.Terms[0].Task][target.Terms[0].Predictor]
        : FullContrast.Of(target, tasks.Value)?.Interval(level);

    private SortedDictionary<int, Interval>[] Select()
    {
        var rate = Math.Round(1 - level, 12);
        var table = new FullStatistics(tasks.Value, rows.Errors == ErrorModel.Robust ? null : problem.Correlation);
        var weights = BorrowedWeights.Of(table);
        var pValues = Array.ConvertAll(table.Estimates, row => Array.ConvertAll(row, one => one?.PValue ?? 1));
        var chances = WeightedSelection.Chances(pValues, weights, table.Correlation, rate);

        SortedDictionary<int, Interval> OfTask(int k)
        {
            SortedDictionary<int, Interval> found = [];
            foreach (var (j, predictor) in table.Predictors.Index())
            {
                if (table.Estimates[j][k] is not { } plain || pValues[j][k] > chances[j][k])
                    continue;
                found[predictor] = new ThresholdPivot(plain, chances[j][k]).Infer(rate) with { Weight = weights[j][k] };
            }

            return found;
        }

        return Work.Map(models.Length, OfTask);
    }
}
