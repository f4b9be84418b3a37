namespace MtlSi.Statistics;

/// <summary>The times of a survival task, with a value for every row. Only the task's own rows are read.</summary>
public sealed class FollowUp
{
    /// <summary>When the event happened, or else when the row was censored.</summary>
    public required IReadOnlyList<double> Times { get; init; }

    /// <summary>When each row came to be at risk, which must be before its time. By default, from the start.</summary>
    public IReadOnlyList<double>? Entries { get; init; }

    /// <summary>The groups that each have a baseline hazard of their own.</summary>
    public IReadOnlyList<string>? Strata { get; init; }
}
