using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Output;

/// <summary>
/// How the findings name and scale each coefficient, so that a package's own tables and plots can agree with them.
/// </summary>
internal static class Readings
{
    public static ResultFile[] Of(AnalysisResults results)
    {
        var labelled = results.Labelled();
        var tasks = TidyTable.Of(results.Tasks.Zip(labelled.Tasks))
            .Text("task", task => task.First.Name)
            .Text("label", task => task.Second.Name)
            .Text("measure", task => task.Second.Measure())
            .Value("is_ratio", task => task.First.Scale.IsRatio);
        var analysis = TidyTable.Of([results.Rows])
            .Value("fitted_subjects", rows => rows.Analysed().Count(part => part == "train"));
        return [Predictors(results, labelled).ToCsv("predictors"), tasks.ToCsv("tasks"), analysis.ToCsv("analysis")];
    }

    // A column of a spline has no label, since the findings leave it out.
    private static TidyTable<CoefficientResult> Predictors(AnalysisResults results, AnalysisResults labelled)
    {
        var labels = Coefficients(results.WithoutSplineColumns()).Zip(Coefficients(labelled))
            .DistinctBy(pair => pair.First.Predictor)
            .ToDictionary(pair => pair.First.Predictor, pair => pair.Second.Predictor);
        var ratiosPerSd = results.RatiosPerSd();
        bool MayBePerSd(CoefficientResult one) => results.IsComponent(one) || ratiosPerSd.Contains(one.Predictor);
        return TidyTable.Of(Coefficients(results).DistinctBy(one => one.Predictor))
            .Text("predictor", one => one.Predictor)
            .Text("label", one => labels.GetValueOrDefault(one.Predictor))
            .Text("factor", one => results.Baselines.GetValueOrDefault(one.Predictor)?.Predictor)
            .Text("reference", one => Reference(results, one.Predictor))
            .Text("at", one => At(results.Built.Columns.GetValueOrDefault(one.Predictor)))
            .Value("sd", one => MayBePerSd(one) ? results.ShownSd(one) : null);
    }

    private static IEnumerable<CoefficientResult> Coefficients(AnalysisResults results) =>
        results.Methods.SelectMany(method => method.Coefficients);

    private static string? Reference(AnalysisResults results, string predictor)
    {
        if (results.Baselines.TryGetValue(predictor, out var reference))
            return Relabelling.Against(reference, Labels.None);
        return results.Built.Columns.GetValueOrDefault(predictor) is { Against: [_, ..] levels }
            ? Wording.List(levels.Select(one => one.Level!))
            : null;
    }

    private static string? At(ColumnMeaning? meaning) => meaning is { At: [_, ..] conditions }
        ? string.Join<Condition>(", ", conditions)
            + (meaning.IsAtInSomeTasks ? " in tasks that selected the interaction" : "")
        : null;
}
