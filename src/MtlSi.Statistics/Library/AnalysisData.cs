namespace MtlSi.Statistics;

/// <summary>The data of an analysis. Each row is one subject.</summary>
public sealed class AnalysisData
{
    /// <summary>Rows x predictors, all finite.</summary>
    public required double[,] Predictors { get; init; }

    /// <summary>Rows x tasks. NaN marks a row that a task does not have.</summary>
    public required double[,] Responses { get; init; }

    /// <summary>By default x1, x2, ... With the task names and the seed, they key the randomization.</summary>
    public IReadOnlyList<string>? PredictorNames { get; init; }

    /// <summary>By default y1, y2, ...</summary>
    public IReadOnlyList<string>? TaskNames { get; init; }

    /// <summary>Numeric covariates by name, with a value for every row. They are adjusted for, not penalized.</summary>
    public IReadOnlyDictionary<string, double[]> Covariates { get; init; } = new Dictionary<string, double[]>();

    /// <summary>Categorical covariates by name, each with a level for every row.</summary>
    public IReadOnlyDictionary<string, string[]> Factors { get; init; } = new Dictionary<string, string[]>();

    /// <summary>Predictors by name that are never penalized and get an interval. Not under Exact or Mle.</summary>
    public IReadOnlyDictionary<string, double[]> Kept { get; init; } = new Dictionary<string, double[]>();

    /// <summary>
    /// Each task's family. A binomial response is 1 for the event and otherwise 0. By default a task is Gaussian, or
    /// from version 2 binomial if it has two values, of which the larger is then the event.
    /// </summary>
    public IReadOnlyList<Family>? Families { get; init; }

    /// <summary>By the name of a task, its times. Such a task's family is <see cref="Family.Survival"/>.</summary>
    public IReadOnlyDictionary<string, FollowUp> FollowUps { get; init; } = new Dictionary<string, FollowUp>();

    /// <summary>By the name of a task that is not Gaussian, a known part of each row's linear predictor.</summary>
    public IReadOnlyDictionary<string, double[]> Offsets { get; init; } = new Dictionary<string, double[]>();

    /// <summary>Each row's cluster. Random splits keep it whole, and robust errors allow for it.</summary>
    public IReadOnlyList<string>? Clusters { get; init; }

    /// <summary>Each row's sampling weight, on any scale. A row with 0 is left out. They need robust errors.</summary>
    public IReadOnlyList<double>? Weights { get; init; }

    /// <summary>Each row's part. By default the rows are dealt at random, in the options' shares.</summary>
    public IReadOnlyList<RowPart>? Parts { get; init; }
}
