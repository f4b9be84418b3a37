using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Figures;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Output;

/// <summary>The tables of the checks and comparisons beside the intervals.</summary>
internal static class EvaluationTables
{
    public static AnalysisTable Comparisons { get; } = new("comparisons", results => TidyTable
        .Of(MethodComparison.Of(results))
        .Text("method", row => row.Method.Label)
        .Text("task", row => row.Task)
        .Value("selected", row => row.Selected)
        .Value("significant", row => row.Significant)
        .Value("common_selected", row => row.CommonSelected)
        .Value("common_significant", row => row.CommonSignificant)
        .Value("length_ratio", row => row.MedianRatio)
        .Value("test_r", row => row.TestR)
        .Text("reference", _ => results.Main().Label)
        .Value("valid", row => row.Method.IsValid)
        .ThenIf(results.HasNewColumns())
        .Text("errors", row => Words.Of(results.Settings.ErrorsOf(row.Method.Method))));

    public static AnalysisTable Overlap { get; } = new("overlap", results => results
        .ByMethod(method => TaskOverlap.Of(method, results.Tasks))
        .Text("task_a", row => results.Tasks[row.Item.TaskA].Name)
        .Text("task_b", row => results.Tasks[row.Item.TaskB].Name)
        .Value("jaccard", row => row.Item.Jaccard)
        .Value("both", row => row.Item.Both)
        .Value("either", row => row.Item.Either)
        .Value("valid", row => row.Method.IsValid))
    { Section = "comparisons", Figure = ComparisonFigures.Overlap };

    public static AnalysisTable Overall { get; } = new("overall", results => TidyTable.Of(results.Tasks)
        .Text("task", task => task.Name)
        .Value("p_value", task => task.Overall.Flipped, Tolerance.PValue)
        .Text("family", task => task.Family.Name)
        .Text("event", task => task.Coding?.Event)
        .Value("p_sum", task => task.Overall.Sum)
        .Value("p_strongest", task => task.Overall.Strongest)
        .Value("p_combined", task => task.Overall.Combined)
        .Value("p_adjusted", task => task.Overall.Adjusted, Tolerance.PValue)
        .LabelledBy("task"))
    { Lock = new(Since: 2, new LockAddition(3, "p_adjusted")) };

    public static AnalysisTable Stability { get; } = new("stability", results => results.OtherDraws is not { } other
        ? null
        : TidyTable.Of(results.Main().Coefficients.Zip(other.TimesSelected))
            .Text("method", _ => results.Main().Label)
            .Text("task", row => row.First.Task)
            .Text("predictor", row => row.First.Predictor)
            .Value("times_selected", row => row.Second)
            .Value("other_draws", _ => other.Draws));
}
