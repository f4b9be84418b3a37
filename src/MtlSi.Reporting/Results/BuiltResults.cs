namespace MtlSi.Reporting.Results;

/// <summary>What splines and interactions add to the results.</summary>
/// <param name="Columns">By name, those of theirs and of their lower terms.</param>
/// <param name="Splines">Of every list.</param>
/// <param name="Curves">The main method's.</param>
internal sealed record BuiltResults(Dictionary<string, ColumnMeaning> Columns, SplineKnots[] Splines, Curve[] Curves)
{
    public static BuiltResults None => new([], [], []);

    /// <summary>The terms of which the main method selected a spline's column, which reports leave out.</summary>
    public string[] SelectedSplines { get; init; } = [];

    public bool IsOfSpline(string column) => Columns.GetValueOrDefault(column) is { IsOfSpline: true };
}

/// <summary>How to read a column's coefficient.</summary>
/// <param name="Term">The term that it belongs to.</param>
/// <param name="At">Where it holds, since its term interacts with these variables.</param>
internal sealed record ColumnMeaning(string Term, Condition[] At)
{
    /// <summary>Whether it is a spline's, or a product with one, and so means nothing alone.</summary>
    public bool IsOfSpline { get; init; }

    public bool IsProduct { get; init; }

    /// <summary>Whether it is a product of levels alone.</summary>
    public bool IsIndicator { get; init; }

    /// <summary>The references of the factors in a product.</summary>
    public Condition[] Against { get; init; } = [];

    /// <summary>Whether only some tasks' models hold its interactions.</summary>
    public bool IsAtInSomeTasks { get; init; }
}

/// <summary>A factor at a level, or else a number at a value.</summary>
internal sealed record Condition(string Variable, string? Level, double Value = 0)
{
    public override string ToString() => $"{Variable} = {Level ?? Words.Of(Value)}";
}

internal sealed record SplineKnots(string Term, double[] Knots);

/// <summary>A spline's effect in one task, against that at its origin.</summary>
/// <param name="Task">The task.</param>
/// <param name="Term">The spline.</param>
/// <param name="Origin">Its variable, at the value where the curve is zero.</param>
/// <param name="At">Where it holds, if the spline interacts with anything.</param>
/// <param name="Points">From the first knot to the last.</param>
internal sealed record Curve(string Task, string Term, Condition Origin, Condition[] At, CurvePoint[] Points);

internal sealed record CurvePoint(double Value, double Estimate, double Lower, double Upper);

/// <summary>A covariate of some tasks alone.</summary>
internal sealed record OwnCovariate(string Name, string[] Tasks);
