using MtlSi.Reporting.Figures;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Output;

/// <summary>The tables of associations, of pairs of networks, of what tasks share, and of what recurs.</summary>
internal static class QuestionTables
{
    // It can have millions of rows, so a lock holds its counts instead.
    public static AnalysisTable Associations { get; } = new("associations", results =>
    {
        if (results.Questions.Associations is not { } table)
            return null;
        var edges = results.EdgesByColumn();
        return TidyTable.Of(EffectRow.All(table, model: ""))
            .Text("task", row => results.Tasks[row.Task].Name)
            .Text("predictor", row => table.Columns[row.Column])
            .Effect(results)
            .ThenIf(edges.Count > 0)
            .Text("region_a", row => edges.GetValueOrDefault(row.Column)?.RegionA)
            .Text("region_b", row => edges.GetValueOrDefault(row.Column)?.RegionB);
    })
    {
        Written = Written.CsvOnly,
        Section = "associations",
        Figure = VolcanoFigure.Of,
        Table = EffectTables.Associations,
    };

    public static AnalysisTable AssociationCounts { get; } = new("association_counts", results =>
        results.Questions.Associations is not { } table ? null : TidyTable.Of(results.Tasks.Zip(table.Tasks))
            .Text("task", row => row.First.Name)
            .Value("selected", row => row.Second.Selected.Length, Tolerance.Rounding)
            .Value("discoveries", row => row.Second.Found(results.Alpha()).Length, Tolerance.Rounding)
            .LabelledBy("task"))
    { Lock = new(Since: 4), Written = Written.LockOnly };

    public static AnalysisTable Pairs { get; } = new("pairs", results => results.Questions.Pairs is not { } pairs
        ? null
        : TidyTable.Of(pairs.Models().SelectMany(one => EffectRow.All(one.Table, one.Model)))
            .Text("model", row => row.Model)
            .Text("task", row => results.Tasks[row.Task].Name)
            .Text("network_a", row => pairs.Pairs[row.Column].First)
            .Text("network_b", row => pairs.Pairs[row.Column].Second)
            .Effect(results)
            .Text("source", row => pairs.Pairs[row.Column].Source)
            .LabelledBy("model", "source", "network_a", "network_b", "task"))
    { Lock = new(Since: 4), Section = "pairs", Table = EffectTables.Pairs };

    public static AnalysisTable Sharing { get; } = new("sharing", results => results.Questions.Sharing is not { } shared
        ? null
        : TidyTable.Of(shared.Pairs)
            .Text("task_a", pair => results.Tasks[pair.First].Name)
            .Text("task_b", pair => results.Tasks[pair.Second].Name)
            .Value("correlation", pair => pair.Correlation.Value, Tolerance.PValue)
            .Value("lower", pair => pair.Correlation.Lower)
            .Value("upper", pair => pair.Correlation.Upper)
            .Value("outcome_correlation", pair => pair.OfOutcomes, Tolerance.PValue)
            .Value("explained_a", pair => shared.Explained[pair.First], Tolerance.PValue)
            .Value("explained_b", pair => shared.Explained[pair.Second], Tolerance.PValue)
            .LabelledBy("task_a", "task_b"))
    { Lock = new(Since: 4), Section = "sharing", Figure = SharingFigure.Of, Table = SharingSummary.Table };

    public static AnalysisTable Halves { get; } = new("halves", results =>
    {
        if (results.Questions.Recurrence is not { } recurrence)
            return null;
        var maps = results.Tasks.Zip(recurrence.OfMaps, (task, r) => (Task: task.Name, Component: (string?)null, R: r));
        var components = results.Predictors.Zip(recurrence.OfComponents, (name, r) => ((string?)null, name, r));
        return TidyTable.Of<(string? Task, string? Component, double R)>([.. maps, .. components])
            .Text("task", row => row.Task)
            .Text("component", row => row.Component)
            .Value("correlation", row => row.R);
    });

    private static TidyTable<EffectRow> Effect(this TidyTable<EffectRow> table, AnalysisResults results) => table
        .Value("estimate", row => row.Selected?.Estimate, Tolerance.Limit)
        .Value("lower", row => row.Selected?.Lower, Tolerance.Limit)
        .Value("upper", row => row.Selected?.Upper, Tolerance.Limit)
        .Value("p_adjusted", row => row.Selected?.PValue, Tolerance.PValue)
        .Value("discovery", row => row.Selected?.PValue <= results.Alpha())
        .Value("ols_estimate", row => row.Of.Estimates[row.Column], Tolerance.Rounding)
        .Value("ols_std_error", row => row.Of.StandardErrors[row.Column], Tolerance.Rounding)
        .Value("ols_p_value", row => row.Of.PValues[row.Column])
        .Value("df", row => row.Of.Freedoms[row.Column])
        .Value("weight", row => row.Of.Weights[row.Column])
        .Value("sd", row => row.Of.Sds[row.Column]);

    private sealed record EffectRow(string Model, int Task, int Column, TaskEffects Of, Interval? Selected)
    {
        public static IEnumerable<EffectRow> All(EffectTable table, string model) =>
            from task in table.Tasks.Index()
            let selected = task.Item.Selected.ToDictionary()
            from column in Enumerable.Range(0, table.Columns.Length)
            where task.Item.Weights[column] > 0
            select new EffectRow(model, task.Index, column, task.Item, selected.GetValueOrDefault(column));
    }
}
