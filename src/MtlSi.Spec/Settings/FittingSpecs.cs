namespace MtlSi.Spec;

/// <summary>The shares sum to 1 and count only where <see cref="Column"/> is null. <c>split: none</c> is train = 1.</summary>
internal sealed record SplitSpec
{
    public double Train { get; init; } = 0.8;

    public double Validation { get; init; } = 0.1;

    public double Test { get; init; } = 0.1;

    public string? GroupBy { get; init; }

    public string? Column { get; init; }
}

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
}

internal sealed record NoiseSpec
{
    /// <summary>Null: estimate it. Otherwise one value for all tasks, or one for each.</summary>
    public double[]? Sd { get; init; }

    public ErrorsSetting Errors { get; init; }

    public string? Cluster { get; init; }
}

internal enum ErrorsSetting
{
    Correlated,
    Independent,
    Robust,
}

internal sealed record SelectionSpec
{
    public double V { get; init; } = 0.7;

    public Formula Penalty { get; init; } = new("logspace(1, 6, 20)");

    public Formula Ridge { get; init; } = new("1 / sqrt(n)");

    public double MaxWeight { get; init; } = 1e10;

    public TuneSpec Tune { get; init; } = new();

    public string? Draws { get; init; }
}

internal sealed record TuneSpec
{
    public MetricSetting Metric { get; init; }

    public PredictSetting Predict { get; init; }
}

internal enum MetricSetting
{
    Mse,
    R,
}

internal enum PredictSetting
{
    Refit,
    Estimate,
}
