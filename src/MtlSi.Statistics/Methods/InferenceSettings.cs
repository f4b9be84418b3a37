namespace MtlSi.Statistics.Methods;

/// <summary>The spec's <c>inference</c>.</summary>
internal sealed record InferenceSettings
{
    public Method Method { get; init; } = new ExactMethod();

    /// <summary>Null is the spec's <c>auto</c>: each method takes its own.</summary>
    public TargetKind? Target { get; init; } = TargetKind.Selected;

    public double Level { get; init; } = 0.9;

    public Adjustment Adjust { get; init; } = Adjustment.None;

    public EstimateSetting Estimate { get; init; } = EstimateSetting.Median;

    public SearchSetting Search { get; init; } = SearchSetting.Auto;

    public Contrast[] Contrasts { get; init; } = [];

    /// <summary>Null is the spec's <c>auto</c>: wherever single columns have no interval in the full model.</summary>
    public bool? Associations { get; init; } = false;

    public bool Pairs { get; init; }

    public bool Sharing { get; init; }

    /// <summary>The target of the methods that can have either.</summary>
    public TargetKind Kind => Target ?? TargetKind.Selected;

    public TargetKind KindOf(Method method) => method.SelectsInFullModel ? TargetKind.Full : Kind;

    /// <summary>These defaults under another main method. Those of version 3 bring the ones that they need.</summary>
    public InferenceSettings WithMain(Method method) => method.Version < 3
        ? this with { Method = method }
        : this with { Method = method, Target = null, Adjust = Adjustment.Fdr };

    /// <summary>Without the keys of the other questions, which change no coefficient.</summary>
    public InferenceSettings OfCoefficients(Method method) =>
        this with { Method = method, Associations = false, Pairs = false, Sharing = false };

    public Question Ask(Target[] targets) => new(targets, Kind, Level) { Search = Search, Estimate = Estimate };
}

/// <summary>A weighted sum of coefficients in the user's units. Each appears once, with a nonzero weight.</summary>
internal sealed record Contrast(string Name, WeightedCoefficient[] Terms);

/// <summary>A coefficient by the names that the spec gives it.</summary>
internal sealed record WeightedCoefficient(string Task, string Predictor, double Weight);
