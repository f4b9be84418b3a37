namespace MtlSi.Statistics;

/// <summary>The kind of a task's response.</summary>
public enum Family
{
    /// <summary>A measurement. Coefficients are in its units.</summary>
    Gaussian,

    /// <summary>0 or 1. Coefficients are log odds ratios.</summary>
    Binomial,

    /// <summary>A count. Coefficients are log rate ratios.</summary>
    Poisson,

    /// <summary>1 for an event, 0 if censored; it needs follow-up. Coefficients are log hazard ratios.</summary>
    Survival,

    /// <summary>Numbers of which only the order counts. Coefficients are log odds ratios for a higher level.</summary>
    Ordinal,
}

/// <summary>How the errors of different tasks and subjects are taken to be related.</summary>
public enum ErrorModel
{
    /// <summary>Subjects are independent and alike; one subject's errors are correlated across tasks.</summary>
    Correlated,

    /// <summary>All errors are independent, as in the paper. Wrong for tasks measured on the same subjects.</summary>
    Independent,

    /// <summary>Clusters of subjects are independent, and nothing else is assumed.</summary>
    Robust,
}

/// <summary>What tuning optimizes on the validation rows, as a mean over tasks.</summary>
public enum TuningMetric
{
    /// <summary>The least mean squared error, relative to the mean square of each task's training response.</summary>
    Mse,

    /// <summary>The greatest correlation of prediction and response.</summary>
    R,
}

/// <summary>What predicts held-out rows.</summary>
public enum PredictionRule
{
    /// <summary>Least squares on the selected predictors.</summary>
    Refit,

    /// <summary>The selective maximum likelihood estimate.</summary>
    Estimate,
}

/// <summary>What predicts new rows.</summary>
public enum PredictionModel
{
    /// <summary>The predictors that the multi-task lasso selects, refitted.</summary>
    Selected,

    /// <summary>Ridge regression on all columns.</summary>
    Ridge,

    /// <summary>A mix of that and of the lasso's own fit, in a share that the data choose.</summary>
    Blend,
}

/// <summary>Which coefficients an interval is about.</summary>
public enum TargetKind
{
    /// <summary>The best linear coefficients in the selected model.</summary>
    Selected,

    /// <summary>The coefficients in the model with all predictors, which needs more rows than predictors.</summary>
    Full,
}

/// <summary>How p-values allow for their number.</summary>
public enum Adjustment
{
    /// <summary>They do not.</summary>
    None,

    /// <summary>Holm's method, within each task.</summary>
    Holm,

    /// <summary>Benjamini and Hochberg's method, within each task.</summary>
    Bh,

    /// <summary>A false discovery rate over all tasks together, after Storey, Taylor and Siegmund.</summary>
    Fdr,
}

/// <summary>The use to which a row is put.</summary>
public enum RowPart
{
    /// <summary>Fits everything: preprocessing, selection and inference.</summary>
    Train,

    /// <summary>Chooses the penalty.</summary>
    Validation,

    /// <summary>Scores the chosen model, once.</summary>
    Test,
}
