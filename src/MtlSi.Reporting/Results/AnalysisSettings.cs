namespace MtlSi.Reporting.Results;

/// <summary>The settings in force, in the spec's own words, from which the Methods paragraph is written.</summary>
internal sealed record AnalysisSettings
{
    public required long Seed { get; init; }

    public string? Where { get; init; }

    /// <summary>The column that gave the split; null where it was drawn at random or there is none.</summary>
    public string? SplitColumn { get; init; }

    public string? SplitGroupBy { get; init; }

    /// <summary>Whether columns were scaled before the PCA.</summary>
    public bool Scale { get; init; }

    /// <summary>correlated, independent or robust.</summary>
    public required string Errors { get; init; }

    public string? Cluster { get; init; }

    public required double V { get; init; }

    public required double Ridge { get; init; }

    public required double MaxWeight { get; init; }

    public bool DrawsFromFile { get; init; }

    /// <summary>mse or r.</summary>
    public required string TuneMetric { get; init; }

    /// <summary>refit or estimate.</summary>
    public required string TunePredict { get; init; }

    /// <summary>selected or full.</summary>
    public required string Target { get; init; }

    public required double Level { get; init; }

    /// <summary>none, holm or bh.</summary>
    public required string Adjust { get; init; }

    public TaskGroup[] Groups { get; init; } = [];
}

internal sealed record TaskGroup(string Name, string[] Tasks);
