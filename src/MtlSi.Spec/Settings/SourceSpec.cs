namespace MtlSi.Spec;

/// <summary>One source of data. Exactly one of <see cref="File"/> and <see cref="Files"/> is set.</summary>
internal sealed record SourceSpec
{
    /// <summary>The name of a source that stands alone under <c>data</c>.</summary>
    public const string LoneName = "data";

    public required string Name { get; init; }

    public string? File { get; init; }

    /// <summary>A pattern that holds {id}, and perhaps * and ?.</summary>
    public string? Files { get; init; }

    /// <summary>The id column.</summary>
    public string? Id { get; init; }

    /// <summary>A file that lists the id of each row.</summary>
    public string? Ids { get; init; }

    public string? Variable { get; init; }

    public string? Sheet { get; init; }

    public string? Encoding { get; init; }

    /// <summary>Codes for a missing value, as written.</summary>
    public string[] Missing { get; init; } = [];

    public AxisSetting? SubjectAxis { get; init; }

    public ConnectomeSpec? Connectome { get; init; }
}

internal sealed record ConnectomeSpec
{
    public string? Regions { get; init; }

    public OrderSetting? Order { get; init; }

    public FromSetting From { get; init; }

    public TransformSetting Transform { get; init; }
}

internal enum AxisSetting
{
    First,
    Last,
}

internal enum OrderSetting
{
    NumpyTriu,
    Nilearn,
    MatlabTriu,
}

internal enum FromSetting
{
    Matrix,
    Timeseries,
}

internal enum TransformSetting
{
    None,
    FisherZ,
}
