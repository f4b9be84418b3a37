namespace MtlSi.Statistics;

/// <summary>Which coefficients an interval is about.</summary>
public enum TargetKind
{
    /// <summary>The best linear coefficients in the selected model.</summary>
    Selected,

    /// <summary>The coefficients in the model with all predictors, which needs more rows than predictors.</summary>
    Full,
}

internal readonly record struct TargetTerm(int Task, int Predictor, double Weight);

/// <summary>A linear combination of coefficients in the user's units.</summary>
/// <param name="Terms">The coefficients and their weights.</param>
/// <param name="DependsOnSelection">Whether the list of terms was itself read off the selection, as a network mean's is.</param>
internal sealed record Target(TargetTerm[] Terms, bool DependsOnSelection = false)
{
    /// <summary>One target for each selected coefficient, task by task.</summary>
    public static Target[] Coefficients(int[][] supports) =>
        [.. supports.SelectMany((support, task) => support.Select(predictor => new Target([new(task, predictor, 1)])))];
}

/// <summary>The inference on one target, with its plain least-squares estimate and standard error.</summary>
internal sealed record Interval(double Estimate, double Lower, double Upper, double PValue, double LeastSquares, double StandardError)
{
    public bool IsSignificant => Lower > 0 || Upper < 0;
}
