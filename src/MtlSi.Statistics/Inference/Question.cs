namespace MtlSi.Statistics.Inference;

/// <summary>What intervals are asked for.</summary>
/// <param name="Targets">One interval for each.</param>
/// <param name="Kind">The model whose coefficients they are.</param>
/// <param name="Level">The confidence level.</param>
internal sealed record Question(Target[] Targets, TargetKind Kind, double Level)
{
    public SearchSetting Search { get; init; }

    public EstimateSetting Estimate { get; init; }

    /// <summary>z: how many standard errors a normal interval reaches to either side.</summary>
    public double NormalQuantile() => -Normal.Quantile((1 - Level) / 2);
}

/// <summary>Whether the estimate of direct may lie further from zero than the plain one.</summary>
internal enum EstimateSetting
{
    Median,
    Shrunk,
}

/// <summary>Whether the method direct may use its approximate search for many tasks.</summary>
internal enum SearchSetting
{
    Auto,
    Plain,
}
