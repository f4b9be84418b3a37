namespace MtlSi.Statistics;

/// <summary>The settings of an analysis. The defaults are those of a spec.</summary>
public sealed class AnalysisOptions
{
    private static readonly FitSettings Defaults = new();

    /// <summary>Keys the split and the randomization. Fix it before you look at any result.</summary>
    public long Seed { get; init; }

    /// <summary>The share of rows that choose the penalty, from 0 to under 1.</summary>
    public double ValidationShare { get; init; } = Defaults.Split.Validation;

    /// <summary>The share of rows that score the chosen model, from 0 to under 1.</summary>
    public double TestShare { get; init; } = Defaults.Split.Test;

    /// <summary>The number of principal components to select among; null for the predictors themselves.</summary>
    public int? Components { get; init; }

    /// <summary>Whether the predictors are scaled to unit variance before the PCA.</summary>
    public bool Scale { get; init; }

    /// <summary>Each task's noise standard deviation, above 0; null to estimate them.</summary>
    public IReadOnlyList<double>? NoiseSd { get; init; }

    /// <summary>How the errors are related.</summary>
    public ErrorModel Errors { get; init; }

    /// <summary>
    /// v, the scale of the randomization in standard errors, above 0. More gives shorter intervals and a noisier
    /// selection.
    /// </summary>
    public double V { get; init; } = Defaults.Selection.V;

    /// <summary>
    /// The penalties lambda to choose among, in standard errors, above 0; null for 20 from 1 to 6, evenly spaced in
    /// logs.
    /// </summary>
    public IReadOnlyList<double>? Penalties { get; init; }

    /// <summary>eps, at least 0; null for 1 / sqrt(training rows of the smallest task).</summary>
    public double? Ridge { get; init; }

    /// <summary>What the penalty is chosen by.</summary>
    public TuningMetric Metric { get; init; }

    /// <summary>What predicts the validation and test rows.</summary>
    public PredictionRule Predict { get; init; }

    /// <summary>How the intervals are formed.</summary>
    public IntervalMethod Method { get; init; }

    /// <summary>What the intervals are about.</summary>
    public TargetKind Target { get; init; }

    /// <summary>The confidence level, between 0 and 1.</summary>
    public double Level { get; init; } = Defaults.Inference.Level;

    internal FitSettings Settings() => new()
    {
        Seed = Seed,
        Split = new() { Train = 1 - ValidationShare - TestShare, Validation = ValidationShare, Test = TestShare },
        Noise = new() { Sd = NoiseSd?.ToArray(), Errors = Errors },
        Selection = new()
        {
            V = V,
            Penalty = Penalties is null ? Defaults.Selection.Penalty : new ListedPenalties([.. Penalties]),
            Ridge = Ridge is { } ridge ? new FixedRidge(ridge) : Defaults.Selection.Ridge,
            Tune = new() { Metric = Metric, Predict = Predict },
        },
        Inference = new() { Method = Methods.Named(Words.Of(Method))!, Target = Target, Level = Level },
    };
}
