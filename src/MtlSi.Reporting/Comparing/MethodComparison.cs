using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Comparing;

/// <summary>A method set against the main one, on one task or (<paramref name="Task"/> null) on all.</summary>
/// <param name="Method">The method.</param>
/// <param name="Task">The task.</param>
/// <param name="Selected">The coefficients it selected.</param>
/// <param name="Significant">Those whose interval leaves out 0.</param>
/// <param name="CommonSignificant">Those significant under the main method too.</param>
/// <param name="LengthRatios">
/// Its interval's length over the main method's, for each coefficient that both selected, ascending.
/// </param>
/// <param name="TestR">The test correlation, or its mean over tasks.</param>
internal sealed record MethodComparison(
    MethodResults Method, string? Task, int Selected, int Significant, int CommonSignificant,
    double[] LengthRatios, double TestR)
{
    public int CommonSelected => LengthRatios.Length;

    public double MedianRatio => Quantiles.OfSorted(LengthRatios, 0.5);

    /// <summary>For each method, all tasks together and then each task.</summary>
    public static MethodComparison[] Of(AnalysisResults results)
    {
        var main = new Dictionary<string, Dictionary<string, Interval>>();
        foreach (var task in results.Tasks)
            main[task.Name] = [];
        foreach (var coefficient in results.Main().Coefficients)
            main[coefficient.Task][coefficient.Predictor] = coefficient.Interval;

        var comparisons = new List<MethodComparison>();
        foreach (var method in results.Methods)
        {
            var selected = Array.FindAll(method.Coefficients, coefficient => !coefficient.IsKept);
            comparisons.Add(Compare(method, null, selected, main));
            var byTask = selected.ToLookup(coefficient => coefficient.Task);
            comparisons.AddRange(
                results.Tasks.Select(task => Compare(method, task.Name, [.. byTask[task.Name]], main)));
        }

        return [.. comparisons];
    }

    private static MethodComparison Compare(
        MethodResults method, string? task, CoefficientResult[] coefficients,
        Dictionary<string, Dictionary<string, Interval>> main)
    {
        var (significant, commonSignificant, ratios) = (0, 0, new List<double>());
        foreach (var (name, predictor, interval, _) in coefficients)
        {
            significant += interval.IsSignificant ? 1 : 0;
            if (!main[name].TryGetValue(predictor, out var reference))
                continue;
            ratios.Add((interval.Upper - interval.Lower) / (reference.Upper - reference.Lower));
            commonSignificant += interval.IsSignificant && reference.IsSignificant ? 1 : 0;
        }

        ratios.Sort();
        var scores = Array.FindAll(
            method.Test, score => (task is null || score.Task == task) && !double.IsNaN(score.OwnR));
        var testR = scores.Length == 0 ? double.NaN : scores.Average(score => score.OwnR);
        return new(method, task, coefficients.Length, significant, commonSignificant, [.. ratios], testR);
    }
}
