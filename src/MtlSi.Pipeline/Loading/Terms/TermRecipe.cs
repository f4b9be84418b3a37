namespace MtlSi.Pipeline.Loading;

/// <summary>A spline or an interaction, by the names of the predictors and covariates that it is built of.</summary>
/// <param name="Parts">One for a spline, and more for an interaction.</param>
/// <param name="Role">The list that it belongs to.</param>
internal sealed record TermRecipe(TermPart[] Parts, TermRole Role)
{
    /// <inheritdoc cref="Variable.Tasks"/>
    public string[]? Tasks { get; init; }

    public string Name => string.Join(':', Parts.Select(part => part.Name));

    /// <summary>Where the spec has it.</summary>
    public string Key => Tasks is null ? Role.Key() : "tasks";

    public bool IsSpline => Parts.Length == 1;

    public HashSet<string> Variables() => [.. Parts.Select(part => part.Variable)];

    public bool HasSameParts(TermRecipe other) =>
        Parts.Length == other.Parts.Length && !Parts.AsSpan().ContainsAnyExcept(other.Parts);
}

/// <summary>A variable, or its spline of so many columns.</summary>
internal sealed record TermPart(string Variable, int SplineColumns = 0)
{
    public string Name => SplineColumns == 0 ? Variable : $"spline({Variable}, {SplineColumns})";
}

internal enum TermRole
{
    Kept,
    Covariate,
    Predictor,
}

internal static class TermRoles
{
    /// <summary>Its list in a spec.</summary>
    public static string Key(this TermRole role) => role switch
    {
        TermRole.Kept => "keep",
        TermRole.Covariate => "covariates",
        TermRole.Predictor => "predictors",
    };
}
