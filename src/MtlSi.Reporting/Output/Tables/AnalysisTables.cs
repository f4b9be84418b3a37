using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Output;

/// <summary>The tables of what an analysis fitted, and of the split and the draws that it used.</summary>
internal static class AnalysisTables
{
    private static readonly LockAddition[] PlainFit = [new(2, "ols_estimate"), new(2, "ols_std_error")];

    public static AnalysisTable Coefficients { get; } = new("coefficients", results =>
    {
        var families = results.Tasks.ToDictionary(task => task.Name, task => task.Family.Name);
        return results.ByMethod(method => method.Coefficients)
            .Text("task", row => row.Item.Task)
            .Text("predictor", row => row.Item.Predictor)
            .Interval(row => row.Item.Interval)
            .Value("valid", row => row.Method.IsValid)
            .ThenIf(results.Settings.Adjust != Adjustment.None)
            .Value("p_adjusted", row => row.Item.PAdjusted, Tolerance.PValue)
            .ThenIf(results.HasNewColumns())
            .Value("df", row => row.Item.Interval.Freedom)
            .Value("discovery", row => results.IsFound(row.Item))
            .Value("kept", row => row.Item.IsKept)
            .Text("family", row => families[row.Item.Task])
            .ThenIf(results.HasVersion3Columns())
            .Value("weight", row => row.Item.Interval.Weight)
            .Value("ols_p_value", row => row.Item.Interval.PlainPValue)
            .Text("neighbours", row => Listed(row.Item.Neighbours))
            .LabelledBy("method", "task", "predictor");
    })
    { Lock = new(Since: 1, [.. PlainFit, new(2, "p_adjusted")]) { IsKeptEmpty = true } };

    public static AnalysisTable Contrasts { get; } = new("contrasts", results => results
        .ByMethod(method => method.Contrasts)
        .Text("contrast", row => row.Item.Name)
        .Interval(row => row.Item.Interval)
        .Value("valid", row => row.Method.IsValid)
        .Value("estimable", row => row.Item.Interval is not null)
        .Text("expression", row => row.Item.Expression)
        .Text("reason", row => row.Item.Reason)
        .ThenIf(results.HasNewColumns())
        .Value("df", row => row.Item.Interval?.Freedom)
        .LabelledBy("method", "contrast"))
    { Lock = new(Since: 1, PlainFit), Section = "intervals", Table = IntervalTables.Contrasts };

    public static AnalysisTable Networks { get; } = new("networks", results => TidyTable
        .Of(results.Connectomes.SelectMany(map => map.NetworkMeans, (map, mean) => (map.Source, Mean: mean)))
        .Text("network_a", row => row.Mean.NetworkA)
        .Text("network_b", row => row.Mean.NetworkB)
        .Text("task", row => row.Mean.Task)
        .Interval(row => row.Mean.Interval)
        .Text("source", row => row.Source)
        .ThenIf(results.HasNewColumns())
        .Value("df", row => row.Mean.Interval.Freedom)
        .LabelledBy("source", "network_a", "network_b", "task"))
    { Lock = new(Since: 1, PlainFit), Written = Written.JsonAndCsvUnlessEmpty };

    public static AnalysisTable Tuning { get; } = new("tuning", results => results
        .ByMethod(method => method.Tuning.SelectMany(path => path.Points, (path, point) => (Path: path, Point: point)))
        .Value("penalty", row => row.Item.Point.Penalty)
        .Value("selected", row => row.Item.Point.Selected)
        .Value("validation_mse", row => row.Item.Point.ValidationMse)
        .Value("validation_r", row => row.Item.Point.ValidationR)
        .Value("chosen", row => row.Item.Point.Penalty == row.Item.Path.Chosen)
        .Value("admissible", row => row.Item.Point.IsAdmissible)
        .Text("group", row => row.Item.Path.Group)
        .Value("valid", row => row.Method.IsValid));

    public static AnalysisTable ChosenPenalties { get; } = new("penalties", results => results
        .ByMethod(method => method.Tuning)
        .Text("group", row => row.Item.Group)
        .Value("penalty", row => row.Item.Chosen, Tolerance.Rounding)
        .LabelledBy("method", "group"))
    { Lock = new(Since: 1), Written = Written.LockOnly };

    public static AnalysisTable Loadings { get; } = new("loadings", results => TidyTable
        .Of(results.FoundComponents().SelectMany(LoadingsOf, (component, loading) => (component.Name, Of: loading)))
        .Text("component", row => row.Name)
        .Text("column", row => row.Of.Column?.Column)
        .Text("network_a", row => row.Of.Pair?.NetworkA)
        .Text("network_b", row => row.Of.Pair?.NetworkB)
        .Value("loading", row => row.Of.Pair?.Mean ?? row.Of.Column?.Loading)
        .Text("source", row => row.Of.Pair?.Source))
    { Written = Written.JsonAndCsvUnlessEmpty };

    public static AnalysisTable Rows { get; } = new("rows", results =>
    {
        // An id column that is itself called "part" keeps its name, since the join needs it.
        var (id, subjects, parts, _) = results.Rows;
        var part = string.Equals(id, "part", StringComparison.OrdinalIgnoreCase) ? "split_part" : "part";
        var table = TidyTable.Of(Arrays.Indices(parts.Length));
        table = (id is null ? table : table.Text(id, i => subjects[i])).Text(part, i => parts[i]);
        if (results.Rows.OutOfFold is not var (folds, columns))
            return table;
        table.Text(SplitRows.FoldColumn, i => folds[i]);
        foreach (var (task, values) in columns)
            table.Value(SplitRows.PredictedColumn + (task == "" ? "" : $"_{task}"), i => values[i]);
        return table;
    })
    { Written = Written.CsvOnly };

    public static AnalysisTable Draws { get; } = new("draws", results =>
    {
        var table = TidyTable.Of(results.Predictors.Index()).Text("predictor", row => row.Item);
        foreach (var (task, draws) in results.Tasks.Zip(results.Draws))
            table.Value(task.Name, row => draws[row.Index]);
        return results.Draws is [] ? null : table;
    })
    { Written = Written.CsvOnly };

    /// <summary>A row for each method and each of its items, with the method as the first column.</summary>
    public static TidyTable<(MethodResults Method, T Item)> ByMethod<T>(
        this AnalysisResults results, Func<MethodResults, IEnumerable<T>> items) => TidyTable
        .Of(results.Methods.SelectMany(items, (method, item) => (Method: method, Item: item)))
        .Text("method", row => row.Method.Label);

    public static TidyTable<TRow> Interval<TRow>(this TidyTable<TRow> table, Func<TRow, Interval?> of) => table
        .Value("estimate", row => of(row)?.Estimate, Tolerance.Limit)
        .Value("lower", row => of(row)?.Lower, Tolerance.Limit)
        .Value("upper", row => of(row)?.Upper, Tolerance.Limit)
        .Value("p_value", row => of(row)?.PValue, Tolerance.PValue)
        .Value("significant", row => of(row)?.IsSignificant)
        .Value("ols_estimate", row => of(row)?.PlainEstimate, Tolerance.Rounding)
        .Value("ols_std_error", row => of(row)?.StandardError, Tolerance.Rounding);

    private static bool HasVersion3Columns(this AnalysisResults results) =>
        results.Settings.Fit.Version > 2 || results.Methods.Any(one => one.Method.Version > 2);

    private static string? Listed(Neighbour[] neighbours) =>
        neighbours is [] ? null : string.Join("; ", neighbours.Select(neighbour => neighbour.Name));

    private static IEnumerable<(PairLoading? Pair, ColumnLoading? Column)> LoadingsOf(ComponentProfile component)
    {
        foreach (var pair in component.Pairs)
            yield return (pair, null);
        foreach (var column in component.Columns)
            yield return (null, column);
    }
}
