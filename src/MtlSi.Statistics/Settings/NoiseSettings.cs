namespace MtlSi.Statistics;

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
