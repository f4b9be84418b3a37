namespace MtlSi.Statistics.Settings;

/// <summary>The spec's <c>selection</c>.</summary>
internal sealed record SelectionSettings
{
    public const double DefaultMaxWeight = 1e10;

    /// <summary>v, the scale of the randomization in standard errors.</summary>
    public double V { get; init; } = 0.7;

    /// <summary>lambda.</summary>
    public PenaltyRule Penalty { get; init; } = new DefaultGrid();

    /// <summary>eps.</summary>
    public RidgeRule Ridge { get; init; } = new DefaultRidge();

    /// <summary>lambda_0.</summary>
    public double MaxWeight { get; init; } = DefaultMaxWeight;

    public TermsSetting Terms { get; init; } = TermsSetting.Columns;

    /// <summary>Whether direct adjusts for the predictors that a lasso picks for a kept term.</summary>
    public bool Confounders { get; init; }

    public TuneSettings Tune { get; init; } = new();

    /// <summary>The file that holds z; null to draw it from the seed.</summary>
    public string? Draws { get; init; }
}

/// <summary>Whether one selected column brings its whole term into the model that direct fits.</summary>
internal enum TermsSetting
{
    Columns,
    Whole,
}

/// <summary>The spec's <c>selection.tune</c>.</summary>
internal sealed record TuneSettings
{
    public TuningMetric Metric { get; init; } = TuningMetric.Mse;

    public PredictionRule Predict { get; init; } = PredictionRule.Refit;
}
