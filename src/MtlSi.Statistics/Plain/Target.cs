namespace MtlSi.Statistics.Plain;

internal readonly record struct TargetTerm(int Task, int Predictor, double Weight);

/// <summary>A linear combination of coefficients in the user's units.</summary>
/// <param name="Terms">The coefficients and their weights.</param>
/// <param name="DependsOnSelection">Whether the terms were read off the selection, as a network mean's are.</param>
internal sealed record Target(TargetTerm[] Terms, bool DependsOnSelection = false)
{
    /// <summary>Whether it is a combination of the full model that was named before any selection.</summary>
    public bool IsFixed { get; init; }

    /// <summary>Whether it is one of the coefficients that a fit reports, and not a contrast.</summary>
    public bool IsReported { get; init; }

    public static Target Coefficient(int task, int predictor) => new([new(task, predictor, 1)]) { IsReported = true };

    /// <summary>One target for each of the given predictors, task by task.</summary>
    public static Target[] Coefficients(int[][] supports) =>
        [.. supports.SelectMany((support, task) => support.Select(predictor => Coefficient(task, predictor)))];

    public bool SpansTasks => Terms.Any(term => term.Task != Terms[0].Task);
}
