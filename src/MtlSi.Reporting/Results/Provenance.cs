namespace MtlSi.Reporting.Results;

/// <summary>
/// What it takes to repeat a run. Nothing here may differ between equal runs: no dates, timings or absolute paths.
/// </summary>
internal sealed record Provenance
{
    /// <summary>The version of mtlsi.</summary>
    public required string Version { get; init; }

    /// <summary>Other software whose version may matter.</summary>
    public SoftwareVersion[] Libraries { get; init; } = [];

    public InputHash[] Inputs { get; init; } = [];

    /// <summary>The spec as YAML, with its defaults filled in.</summary>
    public string ResolvedSpec { get; init; } = "";

    /// <summary>The stages, each after those it needs.</summary>
    public StageNode[] Stages { get; init; } = [];
}

internal sealed record SoftwareVersion(string Name, string Version);

/// <summary>
/// A file as the spec names it (the pattern, for one file a subject), and its hash with the algorithm in front:
/// <c>xxh128:…</c>.
/// </summary>
internal sealed record InputHash(string File, string Hash);

internal sealed record StageNode(string Name, string[] Needs);
