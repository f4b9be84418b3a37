using System.IO.Enumeration;

namespace MtlSi.Spec;

/// <summary>One term of <c>predictors</c> or <c>covariates</c>.</summary>
/// <param name="Remove">Whether it follows a minus.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Text">
/// The name of a source or column, the pattern of a glob, or the label of a factor or a computed column.
/// </param>
/// <param name="Value">The values of a factor or a computed column.</param>
internal sealed record Term(bool Remove, TermKind Kind, string Text, BoundExpression? Value = null)
{
    /// <summary>The level that a factor's others are set against, where the spec gives one.</summary>
    public string? Reference { get; init; }

    /// <summary>Those of an interaction, or the one that a spline is of.</summary>
    public Term[] Parts { get; init; } = [];

    public int SplineColumns { get; init; }

    /// <summary>Whether a glob matches the name: * is any text and ? is one character.</summary>
    public bool Matches(string column) => Matches(column, ignoreCase: false);

    public bool Matches(string column, bool ignoreCase) =>
        FileSystemName.MatchesSimpleExpression(Accents.Compose(Text).Replace("\\", "\\\\"), column, ignoreCase);
}

internal enum TermKind
{
    Name,
    Glob,
    Factor,
    Computed,
    Spline,
    Interaction,
}
