namespace MtlSi.Statistics;

/// <summary>
/// The settings of a fit, for specs, studies, calibrations and the library alike. Each property of a section is the
/// spec's key of the same name, and its initial value is that key's default.
/// </summary>
internal record FitSettings
{
    public int Version { get; init; } = 1;

    public long Seed { get; init; }

    public SplitSettings Split { get; init; } = new();

    public NoiseSettings Noise { get; init; } = new();

    public SelectionSettings Selection { get; init; } = new();

    public InferenceSettings Inference { get; init; } = new();
}
