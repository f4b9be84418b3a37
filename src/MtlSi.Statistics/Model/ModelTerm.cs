namespace MtlSi.Statistics.Model;

/// <summary>Columns that stand for one thing, such as the levels of a factor.</summary>
/// <param name="Name">What the results call it.</param>
/// <param name="Columns">Its own, ascending.</param>
internal sealed record ModelTerm(string Name, int[] Columns)
{
    public TermForm Kind { get; init; }

    /// <summary>For an interaction, the columns of its lower terms, without which it means something else.</summary>
    public int[] Beneath { get; init; } = [];
}

internal enum TermForm
{
    Factor,
    Number,
    Spline,
    Interaction,

    /// <summary>Predictors that correlate too closely to be told apart.</summary>
    Set,
}
