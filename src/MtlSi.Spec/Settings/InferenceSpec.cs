namespace MtlSi.Spec;

internal sealed record InferenceSpec
{
    /// <summary>Exact or Mle.</summary>
    public MethodKind Method { get; init; }

    public TargetSetting Target { get; init; }

    public double Level { get; init; } = 0.9;

    public AdjustSetting Adjust { get; init; }

    public ContrastSpec[] Contrasts { get; init; } = [];
}

internal enum TargetSetting
{
    Selected,
    Full,
}

internal enum AdjustSetting
{
    None,
    Holm,
    Bh,
}

/// <summary>A weighted sum of coefficients in the user's units. Each coefficient appears once, with a weight other than 0.</summary>
internal sealed record ContrastSpec(string Name, WeightedCoefficient[] Terms);

/// <summary>The task is spelt as in <see cref="TaskSpec.Name"/>, except under <c>by</c>; the predictor is as written.</summary>
internal sealed record WeightedCoefficient(string Task, string Predictor, double Weight);

internal enum MethodKind
{
    Exact,
    Mle,
    Lasso,
    Split,
    Naive,
    Grouped,
}

/// <param name="Kind">The method.</param>
/// <param name="Share">For a split, the share of the training subjects that select.</param>
/// <param name="V">The method's own randomization, in place of <c>selection.v</c>.</param>
internal sealed record MethodSpec(MethodKind Kind, double? Share = null, double? V = null)
{
    /// <summary>The name in results: mle, split(0.67), mle(v = 1).</summary>
    public string Label() => Words.Of(Kind) + (Share is { } share ? $"({Words.Of(share)})" : V is { } v ? $"(v = {Words.Of(v)})" : "");
}
