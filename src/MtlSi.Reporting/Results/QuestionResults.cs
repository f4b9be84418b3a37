namespace MtlSi.Reporting.Results;

/// <summary>The answers to questions that no coefficient answers. Tasks go by position.</summary>
internal sealed record QuestionResults
{
    /// <summary>Each input column on its own.</summary>
    public EffectTable? Associations { get; init; }

    public PairEffects? Pairs { get; init; }

    public Sharing? Sharing { get; init; }

    public Recurrence? Recurrence { get; init; }

    public Notice[] Notices { get; init; } = [];
}

internal sealed record NetworkPairName(string Source, string First, string Second);

/// <summary>The effects of the mean edge of each pair of networks.</summary>
/// <param name="Pairs">The columns of both tables.</param>
/// <param name="Alone">Each on its own.</param>
/// <param name="Joint">Each given the others; null where they cannot all be fitted.</param>
internal sealed record PairEffects(NetworkPairName[] Pairs, EffectTable Alone, EffectTable? Joint)
{
    /// <summary>Why there is no joint model.</summary>
    public string? Obstacle { get; init; }

    public (string Model, EffectTable Table)[] Models() =>
        Joint is null ? [("alone", Alone)] : [("alone", Alone), ("joint", Joint)];
}
