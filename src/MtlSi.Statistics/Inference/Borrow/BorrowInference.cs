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
        var statistics = new FullStatistics(tasks.Value, rows.Errors == ErrorModel.Robust ? null : problem.Correlation);
        var thresholds = SelectionThresholds.Of(statistics.Table, level);
        SortedDictionary<int, Interval> OfTask(int k) =>
            new(thresholds.Selected(k).ToDictionary(one => statistics.Predictors[one.Row], one => one.Interval));
        return Work.Map(models.Length, OfTask);
    }
}
