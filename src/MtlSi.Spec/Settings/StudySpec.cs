namespace MtlSi.Spec;

internal sealed record StudySpec
{
    public int Replications { get; init; } = 100;

    public Method[] Methods { get; init; } = [new ExactMethod(), new MleMethod()];

    public TuningSetting Tuning { get; init; }

    /// <summary>Every combination of the values that are swept, the later keys changing fastest.</summary>
    public DesignPoint[] Design { get; init; } = [new()];
}

/// <summary>One penalty for all replications, by their mean validation score, or each replication's own.</summary>
internal enum TuningSetting
{
    Averaged,
    Each,
}
