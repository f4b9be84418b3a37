namespace MtlSi.Statistics;

/// <summary>A coefficient with its interval. <paramref name="PAdjusted"/> is NaN where none was asked for.</summary>
internal sealed record CoefficientResult(string Task, string Predictor, Interval Interval, double PAdjusted = double.NaN);

/// <summary>What inference found.</summary>
/// <param name="Targets">The coefficients' targets.</param>
/// <param name="Coefficients">One for each of those, task by task, with no adjusted p-value yet.</param>
/// <param name="Contrasts">One for each contrast that was asked about; null where it is not estimable.</param>
internal sealed record Inferred(Target[] Targets, CoefficientResult[] Coefficients, Interval?[] Contrasts);

/// <summary>The last step: intervals for the selected coefficients, and for any contrasts.</summary>
internal static class InferStep
{
    /// <exception cref="InputException">A selected coefficient can have no interval.</exception>
    public static Inferred Run(
        Prepared data, Procedure procedure, Conditioned conditioned, InferenceSettings settings, Target[] contrasts)
    {
        var selection = conditioned.Selection;
        var targets = Target.Coefficients(selection.Supports);
        var question = Question.Of([.. targets, .. contrasts], settings);
        var intervals = InputException.Blaming(
            "inference.target", () => settings.Method.Infer(procedure, selection, question));

        CoefficientResult Named(Target target, int position)
        {
            var task = procedure.Inferred.Tasks[target.Terms[0].Task].Name;
            var predictor = data.Names[target.Terms[0].Predictor];
            return new(task, predictor, intervals[position] ?? throw NoVariance(task, predictor));
        }

        return new(targets, [.. targets.Select(Named)], intervals[targets.Length..]);
    }

    private static InputException NoVariance(string task, string predictor) => new(
        $"the robust variance of '{predictor}' in task '{task}' is zero, since it rests on a single subject or " +
        "cluster; remove that predictor, or use noise.errors: correlated")
    { Key = "noise.errors" };
}
