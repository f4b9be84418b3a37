namespace MtlSi.Statistics;

/// <summary>The settings of an analysis. The defaults are those of a spec of the same <see cref="Version"/>.</summary>
public sealed class AnalysisOptions
{
    private readonly double? validationShare;
    private readonly double? testShare;
    private readonly ErrorModel? errors;
    private readonly IntervalMethod? method;
    private readonly TargetKind? target;
    private readonly double? level;
    private readonly Adjustment? adjust;
    private readonly bool? crossValidation;
    private readonly PredictionModel? predictor;

    /// <summary>Whose defaults to take: 1, the randomized method on a split; 2, Direct; or 3, Auto.</summary>
    public int Version { get; init; } = 1;

    /// <summary>Keys the split, the randomization and the folds. Fix it before you look at any result.</summary>
    public long Seed { get; init; }

    /// <summary>The share of rows that choose the penalty, from 0 to under 1.</summary>
    public double ValidationShare
    {
        get => validationShare ?? Defaults.SplitFor(Penalty).Validation;
        init => validationShare = value;
    }

    /// <summary>The share of rows that score the chosen model, from 0 to under 1.</summary>
    public double TestShare
    {
        get => testShare ?? Defaults.SplitFor(Penalty).Test;
        init => testShare = value;
    }

    /// <summary>The number of principal components to select among; null for the predictors themselves.</summary>
    public int? Components { get; init; }

    /// <summary>Whether the predictors are scaled to unit variance before the PCA.</summary>
    public bool Scale { get; init; }

    /// <summary>Each task's noise standard deviation, above 0; null to estimate them.</summary>
    public IReadOnlyList<double>? NoiseSd { get; init; }

    /// <summary>How the errors are related. From version 2, data with clusters make the default Robust.</summary>
    public ErrorModel Errors
    {
        get => errors ?? Defaults.Noise.Errors ?? Chosen.UsualErrors;
        init => errors = value;
    }

    /// <summary>
    /// v, the scale of the randomization in standard errors, above 0. More gives shorter intervals and a noisier
    /// selection.
    /// </summary>
    public double V { get; init; } = new SelectionSettings().V;

    /// <summary>The penalties lambda to choose among, in standard errors, above 0; null for the default.</summary>
    public IReadOnlyList<double>? Penalties { get; init; }

    /// <summary>eps, at least 0; null for 1 / sqrt(training rows of the smallest task).</summary>
    public double? Ridge { get; init; }

    /// <summary>What the penalty is chosen by.</summary>
    public TuningMetric Metric { get; init; }

    /// <summary>What predicts the validation and test rows.</summary>
    public PredictionRule Predict { get; init; }

    /// <summary>How predictors are selected and intervals formed.</summary>
    public IntervalMethod Method
    {
        get => method ?? Enum.Parse<IntervalMethod>(Defaults.Inference.Method.Name, ignoreCase: true);
        init => method = value;
    }

    /// <summary>What the intervals are about. Under Borrow, that is always the model with all predictors.</summary>
    public TargetKind Target
    {
        get => target ?? Inference.KindOf(Chosen);
        init => target = value;
    }

    /// <summary>The confidence level, between 0 and 1.</summary>
    public double Level
    {
        get => level ?? Defaults.Inference.Level;
        init => level = value;
    }

    /// <summary>How p-values allow for their number.</summary>
    public Adjustment Adjust
    {
        get => adjust ?? Inference.Adjust;
        init => adjust = value;
    }

    /// <summary>Whether the tasks' scores are cross-validated where there are no test rows.</summary>
    public bool CrossValidation
    {
        get => crossValidation ?? Defaults.Evaluate.CrossValidation;
        init => crossValidation = value;
    }

    /// <summary>What the tasks' scores are of.</summary>
    public PredictionModel Predictor
    {
        get => predictor ?? Defaults.Evaluate.Predictor;
        init => predictor = value;
    }

    /// <summary>Whether each fold refits the PCA, the noise and the blend's share; null for the default.</summary>
    public bool? Nested { get; init; }

    /// <summary>Whether Direct keeps to its plain search, where an approximate one suits many tasks.</summary>
    public bool PlainSearch { get; init; }

    private FitSettings Defaults => FitSettings.Defaults(Version);

    private PenaltyRule Penalty => Penalties is null ? Defaults.Selection.Penalty : new ListedPenalties([.. Penalties]);

    private Method Chosen => Methods.Method.Named(Words.Of(Method)) ?? Defaults.Inference.Method;

    private InferenceSettings Inference => Defaults.Inference.WithMain(Chosen);

    internal FitSettings Settings(AnalysisData data) => Defaults with
    {
        Seed = Seed,
        Split = new() { Train = 1 - ValidationShare - TestShare, Validation = ValidationShare, Test = TestShare },
        Noise = new()
        {
            Sd = NoiseSd?.ToArray(),
            Errors = errors ?? (data.Weights is null ? Defaults.Noise.Errors : ErrorModel.Robust),
            Cluster = data.Clusters is null ? null : nameof(data.Clusters),
        },
        Selection = Defaults.Selection with
        {
            V = V,
            Penalty = Penalty,
            Ridge = Ridge is { } ridge ? new FixedRidge(ridge) : Defaults.Selection.Ridge,
            Tune = new() { Metric = Metric, Predict = Predict },
        },
        Inference = Inference with
        {
            Target = target ?? Inference.Target,
            Level = Level,
            Adjust = Adjust,
            Search = PlainSearch ? SearchSetting.Plain : SearchSetting.Auto,
        },
        Evaluate = new()
        {
            CrossValidation = CrossValidation,
            Predictor = Predictor,
            Nested = Nested ?? Defaults.Evaluate.Nested,
        },
    };
}
