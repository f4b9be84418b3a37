namespace MtlSi.Statistics.Methods;

/// <summary>
/// The settings of a fit, for specs, studies, calibrations and the library alike. Each property of a section is the
/// spec's key of the same name, and its initial value is that key's default in version 1.
/// </summary>
internal record FitSettings
{
    public int Version { get; init; } = 1;

    public long Seed { get; init; }

    public SplitSettings Split { get; init; } = new();

    public NoiseSettings Noise { get; init; } = new();

    public SelectionSettings Selection { get; init; } = new();

    public InferenceSettings Inference { get; init; } = new();

    public EvaluateSettings Evaluate { get; init; } = new();

    /// <summary>The defaults of a version. Those of a released version never change.</summary>
    public static FitSettings Defaults(int version) => version switch
    {
        1 => new(),
        2 => new()
        {
            Version = version,
            Split = SplitSettings.None,
            Noise = new() { Errors = null },
            Selection = new() { Penalty = new AutoPenalty() },
            Inference = new() { Method = new DirectMethod(), Level = 0.95, Adjust = Adjustment.Fdr },
            Evaluate = new() { CrossValidation = true },
        },
        _ => FromVersion3(Defaults(2)) with { Version = version },
    };

    /// <summary>The main method as it runs under these settings.</summary>
    public Method MainMethod() => Inference.Method.Under(this);

    /// <summary>The default split, which has validation rows if there is a grid of penalties to choose among.</summary>
    public SplitSettings SplitFor(PenaltyRule penalty) => penalty.Count > 1 ? new() : Split;

    private static FitSettings FromVersion3(FitSettings before) => before with
    {
        Selection = before.Selection with { Terms = TermsSetting.Whole, Confounders = true },
        Inference = before.Inference.WithMain(new AutoMethod()) with
        {
            Estimate = EstimateSetting.Shrunk,
            Associations = null,
            Pairs = true,
            Sharing = true,
        },
        Evaluate = before.Evaluate with
        {
            Predictor = PredictionModel.Blend,
            Nested = null,
            Repeats = 1,
            VaryPca = null,
            Halves = 3,
        },
    };
}
