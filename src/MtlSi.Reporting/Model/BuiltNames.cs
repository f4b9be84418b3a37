using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>The part of <see cref="Relabelling"/> that concerns splines and interactions.</summary>
internal static class BuiltNames
{
    private const int MostConditions = 3;

    /// <summary>One column of a spline means nothing alone, so the report has none.</summary>
    public static AnalysisResults WithoutSplineColumns(this AnalysisResults results)
    {
        bool IsShown(CoefficientResult coefficient) => !results.Built.IsOfSpline(coefficient.Predictor);
        var main = results.Main().Coefficients;
        return results with
        {
            Methods = Array.ConvertAll(
                results.Methods, method => method with { Coefficients = Array.FindAll(method.Coefficients, IsShown) }),
            OtherDraws = results.OtherDraws is { } other
                ? other with { TimesSelected = [.. other.TimesSelected.Where((_, i) => IsShown(main[i]))] }
                : null,
        };
    }

    /// <summary>What a column's name needs in brackets: "vs control", "at dose = 10".</summary>
    public static IEnumerable<string> Remarks(this BuiltResults built, string column, Labels labels)
    {
        if (!built.Columns.TryGetValue(column, out var meaning))
            yield break;
        if (meaning.Against is [_, ..])
            yield return $"vs {Wording.List(meaning.Against.Select(one => Labelled(one, labels).Level!))}";
        if (meaning.At is [_, ..])
        {
            yield return $"at {Wording.List(meaning.At.Select(one => $"{Labelled(one, labels)}"), MostConditions)}"
                + (meaning.IsAtInSomeTasks ? " in tasks that selected the interaction" : "");
        }
    }

    public static BuiltResults Labelled(this BuiltResults built, Labels labels, Func<string, string> predictor) => new(
        built.Columns.ToDictionary(
            pair => predictor(pair.Key), pair => pair.Value with { Term = labels.Column(pair.Value.Term) }),
        Array.ConvertAll(built.Splines, spline => spline with { Term = labels.Column(spline.Term) }),
        Array.ConvertAll(built.Curves, curve => new Curve(
            labels.Task(curve.Task),
            labels.Column(curve.Term),
            Labelled(curve.Origin, labels),
            Array.ConvertAll(curve.At, condition => Labelled(condition, labels)),
            curve.Points)))
    {
        SelectedSplines = Array.ConvertAll(built.SelectedSplines, labels.Column),
    };

    private static Condition Labelled(Condition condition, Labels labels) => condition with
    {
        Variable = labels.Column(condition.Variable),
        Level = condition.Level is { } level ? labels.Level(condition.Variable, level) : null,
    };
}
