namespace MtlSi.Spec;

/// <summary>At most one of <see cref="PcaCount"/> and <see cref="PcaShare"/> is set; neither means no PCA.</summary>
internal sealed record PreprocessSpec
{
    public int? PcaCount { get; init; }

    /// <summary>The share of variance to keep, in (0, 1].</summary>
    public double? PcaShare { get; init; }

    public bool Scale { get; init; }

    public IncompleteSetting Incomplete { get; init; }
}

internal enum IncompleteSetting
{
    Error,
    DropRows,
    DropColumns,
    Impute,
}
