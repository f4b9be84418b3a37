namespace MtlSi.Statistics.Steps;

/// <summary>What a method made of the prepared data: a model for each of the tasks that it fitted together.</summary>
/// <param name="data">The data.</param>
/// <param name="tasks">The positions of those tasks.</param>
internal abstract class Fit(Prepared data, int[] tasks)
{
    /// <summary>The data that the estimates come from.</summary>
    public Problem Problem { get; } = (data.FreshRows ?? data.Problem).OnlyTasks(tasks);

    /// <summary>Set for a method that takes any family.</summary>
    public RowData? Rows { get; } = data.Rows?.OnlyTasks(tasks);

    /// <summary>The predictors that each task selected, ascending. They get an interval.</summary>
    public abstract int[][] Supports { get; }

    /// <summary>Those, and any others that the task's intervals are adjusted for, ascending.</summary>
    public virtual int[][] Models => Supports;

    /// <summary>Null where no selection chose them.</summary>
    public virtual Selection? Selection => null;

    /// <summary>Why it can neither predict nor infer; null if it can.</summary>
    public virtual string? Inadmissible => Selection?.Inadmissible;

    public int Count => Supports.Sum(support => support.Length);

    /// <summary>0 where there is none.</summary>
    public double Penalty => Selection?.Penalty ?? 0;

    /// <summary>One interval for each target, or null where it is not estimable.</summary>
    public abstract Interval?[] Infer(Question question);

    /// <summary>What predicts each task's working response. <see cref="PredictStep"/> starts from it.</summary>
    public virtual TaskPredictor[] Predictors(PredictionRule rule) => ByLeastSquares(Supports);

    /// <summary>Where its own intervals are weak on these data.</summary>
    public virtual IEnumerable<Notice> Cautions(TargetKind kind) => [];

    /// <summary>The event that its intervals condition on, if there is one.</summary>
    public virtual ConditioningEvent? Condition() => null;

    /// <summary>What gets an interval in each task: the kept predictors that it can fit, then its model's.</summary>
    public int[][] Reported() => WithKept(Supports);

    /// <summary>The coefficients that a contrast can be made of.</summary>
    public virtual int[][] InContrasts() => Reported();

    protected int[][] WithKept(int[][] predictors)
    {
        IEnumerable<int> Kept(int task) => Rows is null ? [] : PlainFit.EstimableKept(Rows.Tasks[task]);
        return [.. predictors.Select((support, task) => Kept(task).Concat(support).ToArray())];
    }

    protected TaskPredictor[] ByLeastSquares(int[][] supports) =>
        WithSlopes(supports, LeastSquares.Coefficients(Problem, supports));

    protected static TaskPredictor[] WithSlopes(int[][] supports, double[][] slopes) =>
        [.. supports.Zip(slopes, (support, own) => new TaskPredictor(support, own))];
}
