namespace MtlSi.Spec;

/// <summary>At most one of the three properties for the key <c>pca</c> is set.</summary>
internal sealed record PreprocessSpec
{
    public int? PcaCount { get; init; }

    /// <summary>The share of variance to keep, in (0, 1].</summary>
    public double? PcaShare { get; init; }

    public bool PcaIsAuto { get; init; }

    public bool HasPca => PcaCount is not null || PcaShare is not null || PcaIsAuto;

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
