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

/// <summary>The spec's <c>noise</c>.</summary>
internal sealed record NoiseSettings
{
    /// <summary>Null: estimate it. Otherwise one value for all tasks, or one for each.</summary>
    public double[]? Sd { get; init; }

    /// <summary>Null is the spec's <c>auto</c>: each method takes its own.</summary>
    public ErrorModel? Errors { get; init; } = ErrorModel.Correlated;

    /// <summary>The column that names each row's cluster.</summary>
    public string? Cluster { get; init; }

    /// <summary>One noise level for each task, or null to estimate them.</summary>
    public double[]? KnownSigma(string[] tasks)
    {
        if (Sd is null || Sd.Length == tasks.Length)
            return Sd;
        if (Sd is [var common])
            return [.. tasks.Select(_ => common)];
        throw new InputException(
            $"there are {Sd.Length} values for {Wording.Count(tasks.Length, "task")} ({Wording.Quoted(tasks)}); " +
            "give one value, or one for each task")
        { Key = "noise.sd" };
    }
}
