namespace MtlSi.Statistics;

/// <summary>What an analysis found.</summary>
public sealed class AnalysisResult
{
    internal AnalysisResult()
    {
    }

    /// <summary>The penalty that was chosen.</summary>
    public double Penalty { get; internal init; }

    /// <summary>The selected coefficients, task by task.</summary>
    public IReadOnlyList<SelectedCoefficient> Coefficients { get; internal init; } = [];

    /// <summary>Each task's noise and test scores.</summary>
    public IReadOnlyList<TaskSummary> Tasks { get; internal init; } = [];

    /// <summary>The validation scores of each penalty, ascending.</summary>
    public IReadOnlyList<PenaltyScore> Tuning { get; internal init; } = [];

    /// <summary>What was left out, or bears on how far the intervals can be trusted. Show it to the reader.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}

/// <summary>A selected coefficient, in response units for each unit of the predictor.</summary>
public sealed class SelectedCoefficient
{
    private readonly Interval interval;

    internal SelectedCoefficient(CoefficientResult coefficient)
    {
        Task = coefficient.Task;
        Predictor = coefficient.Predictor;
        interval = coefficient.Interval;
    }

    /// <summary>The task's name.</summary>
    public string Task { get; }

    /// <summary>The predictor's name, or PC1, PC2, ... after a PCA.</summary>
    public string Predictor { get; }

    /// <summary>The estimate, corrected for the selection.</summary>
    public double Estimate => interval.Estimate;

    /// <summary>The lower confidence limit.</summary>
    public double Lower => interval.Lower;

    /// <summary>The upper confidence limit.</summary>
    public double Upper => interval.Upper;

    /// <summary>The two-sided p-value for a coefficient of zero.</summary>
    public double PValue => interval.PValue;
}

/// <summary>A task's noise and test scores.</summary>
public sealed class TaskSummary
{
    private readonly Score test;

    internal TaskSummary(TaskData task, Score test)
    {
        Name = task.Name;
        NoiseSd = task.Sigma;
        this.test = test;
    }

    /// <summary>The task's name.</summary>
    public string Name { get; }

    /// <summary>The noise standard deviation that inference used.</summary>
    public double NoiseSd { get; }

    /// <summary>Mean squared test error, over the mean square of the adjusted training response; or NaN.</summary>
    public double TestMse => test.Mse;

    /// <summary>The correlation of prediction and adjusted response on the test rows; NaN with none.</summary>
    public double TestR => test.R;
}

/// <summary>
/// One penalty's mean scores over tasks. They are NaN with no validation rows, or where it selects more than the rows
/// can fit.
/// </summary>
public sealed class PenaltyScore
{
    private readonly Score score;

    internal PenaltyScore(Selection selection, Score score)
    {
        Penalty = selection.Penalty;
        Selected = selection.Count;
        this.score = score;
    }

    /// <summary>lambda.</summary>
    public double Penalty { get; }

    /// <summary>The coefficients selected, over all tasks; 0 for a penalty that was given up as too small.</summary>
    public int Selected { get; }

    /// <summary>The relative mean squared error on the validation rows.</summary>
    public double ValidationMse => score.Mse;

    /// <summary>The correlation of prediction and adjusted response on the validation rows.</summary>
    public double ValidationR => score.R;
}
