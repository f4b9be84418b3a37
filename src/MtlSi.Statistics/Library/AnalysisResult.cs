namespace MtlSi.Statistics;

/// <summary>What an analysis found.</summary>
public sealed class AnalysisResult
{
    internal AnalysisResult()
    {
    }

    /// <summary>The method that ran, which is never Auto.</summary>
    public IntervalMethod Method { get; internal init; }

    /// <summary>Why Auto took that method; null if it was named.</summary>
    public string? MethodReason { get; internal init; }

    /// <summary>The penalty that was chosen. Under Borrow it serves only the predictions.</summary>
    public double Penalty { get; internal init; }

    /// <summary>The kept and the selected coefficients, task by task.</summary>
    public IReadOnlyList<SelectedCoefficient> Coefficients { get; internal init; } = [];

    /// <summary>Each task's noise and scores.</summary>
    public IReadOnlyList<TaskSummary> Tasks { get; internal init; } = [];

    /// <summary>The validation scores of each penalty, ascending.</summary>
    public IReadOnlyList<PenaltyScore> Tuning { get; internal init; } = [];

    /// <summary>What was left out, or bears on how far the intervals can be trusted. Show it to the reader.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}

/// <summary>A coefficient, for each unit of the predictor: in the response's units, or as a log ratio.</summary>
public sealed class SelectedCoefficient
{
    private readonly Interval interval;

    internal SelectedCoefficient(CoefficientResult coefficient, double level)
    {
        Task = coefficient.Task;
        Predictor = coefficient.Predictor;
        interval = coefficient.Interval;
        PAdjusted = coefficient.PAdjusted;
        IsKept = coefficient.IsKept;
        Neighbours = Array.ConvertAll(coefficient.Neighbours, neighbour => neighbour.Name);
        IsDiscovery = coefficient.IsDiscovery(level);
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

    /// <summary>The adjusted p-value; NaN for a kept predictor, or with no adjustment.</summary>
    public double PAdjusted { get; }

    /// <summary>Whether it was selected, and stands after any adjustment.</summary>
    public bool IsDiscovery { get; }

    /// <summary>Whether it is one of <see cref="AnalysisData.Kept"/>.</summary>
    public bool IsKept { get; }

    /// <summary>The estimate that ignores the selection.</summary>
    public double PlainEstimate => interval.PlainEstimate;

    /// <summary>The standard error of the plain estimate.</summary>
    public double StandardError => interval.StandardError;

    /// <summary>The degrees of freedom of that standard error; NaN under a randomized method.</summary>
    public double DegreesOfFreedom => interval.Freedom;

    /// <summary>The p-value that ignores the selection.</summary>
    public double PlainPValue => interval.PlainPValue;

    /// <summary>Under Borrow, its share of the error budget, where the mean is 1; otherwise NaN.</summary>
    public double Weight => interval.Weight;

    /// <summary>Close correlates that its model lacks, and for which it may stand in.</summary>
    public IReadOnlyList<string> Neighbours { get; }
}

/// <summary>A task's noise, and its scores on the test rows or by cross-validation. NaN with neither.</summary>
public sealed class TaskSummary
{
    private readonly Accuracy accuracy;

    internal TaskSummary(string name, ResponseFamily family, double noiseSd, Accuracy accuracy, OverallEvidence overall)
    {
        Name = name;
        Family = Enum.Parse<Family>(family.Name, ignoreCase: true);
        NoiseSd = noiseSd;
        this.accuracy = accuracy;
        OverallPValue = overall.Flipped;
        OverallPAdjusted = overall.Adjusted;
    }

    /// <summary>The task's name.</summary>
    public string Name { get; }

    /// <summary>The task's family.</summary>
    public Family Family { get; }

    /// <summary>The noise standard deviation, given or estimated.</summary>
    public double NoiseSd { get; }

    /// <summary>The p-value for the hypothesis that no predictor bears on the task.</summary>
    public double OverallPValue { get; }

    /// <summary>The same by a test that also sees one strong predictor, adjusted over the tasks.</summary>
    public double OverallPAdjusted { get; }

    /// <summary>The mean squared error, over the mean square of the adjusted training response.</summary>
    public double TestMse => accuracy.Mse.Value;

    /// <summary>The correlation of prediction and response, after the covariates.</summary>
    public double TestR => accuracy.R.Value;

    /// <summary>The share of the response's variance that the model explains, covariates included.</summary>
    public double TestR2 => accuracy.R2.Value;

    /// <summary>A binomial task's area under the ROC curve, or a survival or ordinal one's concordance.</summary>
    public double TestAuc => accuracy.Auc.Value;

    /// <summary>For a binomial or Poisson task, the deviance over that of the covariates alone.</summary>
    public double TestDeviance => accuracy.Deviance.Value;
}

/// <summary>
/// One penalty's mean scores over tasks. They are NaN with no validation rows, or where it selects more than the rows
/// can fit.
/// </summary>
public sealed class PenaltyScore
{
    private readonly Score score;

    internal PenaltyScore(Fit fit, Score score)
    {
        Penalty = fit.Penalty;
        Selected = fit.Selection?.Count ?? fit.Count;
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
