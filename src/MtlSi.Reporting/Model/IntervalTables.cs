using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>The tables of intervals, rounded for reading.</summary>
internal static class IntervalTables
{
    private static readonly Column[] IntervalColumns = [new("Estimate"), new("Lower"), new("Upper"), new("p")];

    public static Table? Coefficients(AnalysisResults results)
    {
        var isAdjusted = results.Settings.Adjust != Adjustment.None;
        var rows = results.Methods.SelectMany(method => method.Coefficients.Select(c =>
        {
            Cell[] cells = [new(method.Shown()), new(c.Task), new(c.Predictor), .. Cells(c.Interval)];
            return new Row(isAdjusted ? [.. cells, Cell.PValue(c.PAdjusted)] : cells, c.Interval.IsSignificant);
        })).ToArray();
        Column[] columns =
            [new("Method", ColumnKind.Choice), new("Task", ColumnKind.Choice), new("Predictor", ColumnKind.Text), .. IntervalColumns];
        var caption = $"In the response's units for one unit of the {results.PredictorNoun()}. {IntervalCaption(results)}";
        columns = isAdjusted ? [.. columns, new("Adjusted p")] : columns;
        return rows.Length == 0 ? null : new("coefficients", "Coefficients", caption, columns, rows) { IsInteractive = true };
    }

    /// <summary>The short table that a paper prints.</summary>
    public static Table? Significant(AnalysisResults results)
    {
        var main = results.Main();
        var kept = main with { Coefficients = Array.FindAll(main.Coefficients, c => c.Interval.IsSignificant) };
        var caption = $"Those {kept.Coefficients.Length:N0} of the {main.Coefficients.Length:N0} selected coefficients whose "
            + $"{Numbers.Percent(results.Settings.Level)} interval by {main.Shown()} leaves out 0, in the response's units for one unit "
            + $"of the {results.PredictorNoun()}.";
        return Coefficients(results with { Methods = [kept] }) is not { } table ? null
            : new("significant", "Significant coefficients", caption, table.Columns[1..],
                Array.ConvertAll(table.Rows, row => new Row(row.Cells[1..])));
    }

    public static Table? Contrasts(AnalysisResults results)
    {
        var rows = results.Methods.SelectMany(method => method.Contrasts.Select(c => new Row(
            [new(method.Shown()), new(c.Name), new(c.Expression), .. Cells(c.Interval)], c.Interval?.IsSignificant == true))).ToArray();
        var caption = IntervalCaption(results) + (results.Methods.Any(method => method.Contrasts.Any(c => c.Interval is null))
            ? " A contrast that names an unselected coefficient is not estimable." : "");
        Column[] columns =
            [new("Method", ColumnKind.Text), new("Contrast", ColumnKind.Text), new("Definition", ColumnKind.Code), .. IntervalColumns];
        return rows.Length == 0 ? null : new("contrasts", "Contrasts", caption, columns, rows);
    }

    public static Table? Networks(AnalysisResults results)
    {
        var rows = results.Connectomes.SelectMany(map => map.NetworkMeans.Select(mean => new Row(
            [new(results.MapName(map, mean.Task)), new(mean.NetworkA), new(mean.NetworkB), .. Cells(mean.Interval)],
            mean.Interval.IsSignificant)));
        Column[] columns =
            [new("Task", ColumnKind.Choice), new("Network A", ColumnKind.Text), new("Network B", ColumnKind.Text), .. IntervalColumns];
        var caption = $"Under {results.Main().Shown()}. {IntervalCaption(results)}";
        return rows.ToArray() is not { Length: > 0 } all ? null
            : new("networks", "Network means", caption, columns, all) { IsInteractive = true };
    }

    private static string IntervalCaption(AnalysisResults results) =>
        $"Limits are those of {Numbers.Percent(results.Settings.Level)} intervals, and p-values are two-sided. Rows in bold leave out 0.";

    private static Cell[] Cells(Interval? x) => x is null
        ? [new("not estimable"), new(Numbers.Missing), new(Numbers.Missing), new(Numbers.Missing)]
        : [Within(x, x.Estimate), Within(x, x.Lower), Within(x, x.Upper), Cell.PValue(x.PValue)];

    private static Cell Within(Interval interval, double value) => new(interval.Rounded(value), value);
}
