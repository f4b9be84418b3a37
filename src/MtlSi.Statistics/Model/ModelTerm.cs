namespace MtlSi.Statistics.Model;

/// <summary>Columns that stand for one thing, such as the levels of a factor.</summary>
/// <param name="Name">What the results call it.</param>
/// <param name="Columns">Its own, ascending.</param>
internal sealed record ModelTerm(string Name, int[] Columns)
{
    /// <summary>For an interaction, the columns of its lower terms, without which it means something else.</summary>
    public int[] Beneath { get; init; } = [];
}
