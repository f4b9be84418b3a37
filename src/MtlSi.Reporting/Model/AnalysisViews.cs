using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>The tables of an analysis's report, rounded for reading.</summary>
internal static class AnalysisViews
{
    private static readonly Column[] IntervalColumns = [new("Estimate"), new("Lower"), new("Upper"), new("p")];

    public static Table Tasks(AnalysisResults results, MethodComparison[] comparisons)
    {
        var main = results.Main();
        Column[] columns = [new("Task", ColumnKind.Text), new("Selected"), new("Significant"), new("Test r"), new("Test error")];
        var shown = main.Test.Length > 0 ? columns.Length : columns.Length - 2;
        var rows = comparisons.Where(c => c.Method.IsMain && c.Task is not null).Select(c =>
        {
            var error = Array.Find(main.Test, score => score.Task == c.Task)?.Mse ?? double.NaN;
            Cell[] cells = [new(c.Task!), Cell.Count(c.Selected), Cell.Count(c.Significant), Cell.Fixed(c.TestR, 2), Cell.Short(error)];
            return new Row(cells[..shown]);
        });
        var caption = $"Under {main.Shown()}."
            + (main.Test.Length > 0 ? " The test error is the mean squared error as a share of the training variance." : "");
        return new("tasks", "Tasks", caption, columns[..shown], [.. rows]) { IsInteractive = results.Tasks.Length > 15 };
    }

    public static Table? Coefficients(AnalysisResults results)
    {
        var isAdjusted = results.Settings.Adjust != "none";
        var rows = results.Methods.SelectMany(method => method.Coefficients.Select(c =>
        {
            Cell[] cells = [new(method.Shown()), new(c.Task), new(c.Predictor), .. Cells(c.Interval)];
            return new Row(isAdjusted ? [.. cells, Cell.PValue(c.PAdjusted)] : cells, c.Interval.IsSignificant());
        })).ToArray();
        Column[] columns = [new("Method", ColumnKind.Choice), new("Task", ColumnKind.Choice), new("Predictor", ColumnKind.Text), .. IntervalColumns];
        var caption = $"In the response's units for one unit of the {results.PredictorNoun()}. {IntervalCaption(results)}";
        return rows.Length == 0 ? null
            : new("coefficients", "Coefficients", caption, isAdjusted ? [.. columns, new("Adjusted p")] : columns, rows) { IsInteractive = true };
    }

    /// <summary>The short table that a paper prints.</summary>
    public static Table? Significant(AnalysisResults results)
    {
        var main = results.Main();
        var kept = main with { Coefficients = Array.FindAll(main.Coefficients, c => c.Interval.IsSignificant()) };
        var caption = $"Those {kept.Coefficients.Length:N0} of the {main.Coefficients.Length:N0} selected coefficients whose "
            + $"{Numbers.Percent(results.Settings.Level)} interval by {main.Shown()} leaves out 0, in the response's units for one unit "
            + $"of the {results.PredictorNoun()}.";
        return Coefficients(results with { Methods = [kept] }) is not { } table ? null
            : new("significant", "Significant coefficients", caption, table.Columns[1..], Array.ConvertAll(table.Rows, row => new Row(row.Cells[1..])));
    }

    public static Table? Contrasts(AnalysisResults results)
    {
        var rows = results.Methods.SelectMany(method => method.Contrasts.Select(c => new Row(
            [new(method.Shown()), new(c.Name), new(c.Expression), .. Cells(c.Interval)], c.Interval?.IsSignificant() == true))).ToArray();
        var caption = IntervalCaption(results) + (results.Methods.Any(method => method.Contrasts.Any(c => c.Interval is null))
            ? " A contrast that names an unselected coefficient is not estimable." : "");
        Column[] columns = [new("Method", ColumnKind.Text), new("Contrast", ColumnKind.Text), new("Definition", ColumnKind.Code), .. IntervalColumns];
        return rows.Length == 0 ? null : new("contrasts", "Contrasts", caption, columns, rows);
    }

    public static Table? Networks(AnalysisResults results)
    {
        var rows = results.Connectomes.SelectMany(map => map.NetworkMeans.Select(mean => new Row(
            [new(results.MapName(map, mean.Task)), new(mean.NetworkA), new(mean.NetworkB), .. Cells(mean.Interval)], mean.Interval.IsSignificant())));
        Column[] columns = [new("Task", ColumnKind.Choice), new("Network A", ColumnKind.Text), new("Network B", ColumnKind.Text), .. IntervalColumns];
        return rows.ToArray() is not { Length: > 0 } all ? null
            : new("networks", "Network means", $"Under {results.Main().Shown()}. {IntervalCaption(results)}", columns, all) { IsInteractive = true };
    }

    public static Table? Methods(AnalysisResults results, MethodComparison[] totals)
    {
        Column[] columns =
        [
            new("Method", ColumnKind.Text), new("Penalty"), new("Selected"), new("Significant"), new("Both select"), new("Both significant"),
            new("Length ratio"), new("Test r"),
        ];
        var shown = results.Main().Test.Length > 0 ? columns.Length : columns.Length - 1;
        var rows = totals.Select(c =>
        {
            Cell[] cells =
            [
                new(c.Method.Shown()), new(Phrases.Span(Array.ConvertAll(c.Method.Tuning, path => path.Chosen), Numbers.Short)), Cell.Count(c.Selected),
                Cell.Count(c.Significant), Cell.Count(c.CommonSelected), Cell.Count(c.CommonSignificant), Cell.Fixed(c.MedianRatio, 2), Cell.Fixed(c.TestR, 2),
            ];
            return new Row(cells[..shown], c.Method.IsMain);
        });
        var main = results.Main().Shown();
        var caption = $"“Both” means this method and {main}. The ratio is the median, over the coefficients that both select, of this method's "
            + $"interval length over that of {main}." + (shown == columns.Length ? " Test r is the mean over tasks." : "");
        return totals.Length < 2 ? null : new("methods", "Methods side by side", caption, columns[..shown], [.. rows]);
    }

    public static Table? Grouped(AnalysisResults results, MethodComparison[] comparisons)
    {
        static Cell Counts(MethodComparison c) => new($"{c.Significant:N0} of {c.Selected:N0}", c.Significant);
        var rows = comparisons.Where(c => c.Method.Label == "grouped" && c.Task is not null).Select(apart =>
        {
            var joint = Array.Find(comparisons, c => c.Method.IsMain && c.Task == apart.Task)!;
            var group = Array.Find(results.Settings.Groups, group => group.Tasks.Contains(apart.Task))?.Name ?? Numbers.Missing;
            return new Row(
            [
                new(apart.Task!), new(group), Counts(joint), Counts(apart), Cell.Count(apart.CommonSignificant), Cell.Fixed(apart.MedianRatio, 2),
                Cell.Fixed(joint.TestR, 2), Cell.Fixed(apart.TestR, 2),
            ]);
        }).ToArray();
        Column[] columns =
        [
            new("Task", ColumnKind.Text), new("Group", ColumnKind.Text), new("Joint"), new("Grouped"), new("Both significant"), new("Length ratio"),
            new("Joint r"), new("Grouped r"),
        ];
        const string Caption = "All tasks fitted together, against each group fitted apart: significant among selected coefficients, "
            + "the median ratio of grouped to joint interval length, and r on the test rows.";
        return rows.Length == 0 ? null : new("grouped", "Joint against grouped", Caption, columns, rows);
    }

    public static Table? Rows(AnalysisResults results) => results.RowSteps.Length == 0 ? null : new(
        "rows", "Rows kept and dropped", "The steps of loading, in order.", [new("Step", ColumnKind.Text), new("Kept"), new("Dropped")],
        Array.ConvertAll(results.RowSteps, step => new Row([new(step.Step), Cell.Count(step.Kept), Cell.Count(step.Dropped)])));

    public static Table Noise(AnalysisResults results)
    {
        var rows = Array.ConvertAll(results.Tasks, task => new Row(
        [
            new(task.Name), Cell.Count(task.TrainRows), Cell.Count(task.ValidationRows), Cell.Count(task.TestRows), Cell.Short(task.NoiseSd),
            task.NoiseSource == NoiseSource.Given ? new(Numbers.Missing) : Cell.Count(task.NoiseDof),
            new(task.NoiseSource switch { NoiseSource.Given => "given", NoiseSource.LeastSquares => "least squares", _ => "scaled lasso" }),
        ]));
        return new(
            "noise", "Rows and noise by task", "The noise sd is in the response's units, and dof is its degrees of freedom.",
            [new("Task", ColumnKind.Text), new("Train"), new("Validation"), new("Test"), new("Noise sd"), new("dof"), new("From", ColumnKind.Text)], rows)
        {
            IsInteractive = rows.Length > 15,
        };
    }

    private static string IntervalCaption(AnalysisResults results) =>
        $"Limits are those of {Numbers.Percent(results.Settings.Level)} intervals, and p-values are two-sided. Rows in bold leave out 0.";

    private static Cell[] Cells(IntervalResult? x) => x is null
        ? [new("not estimable"), new(Numbers.Missing), new(Numbers.Missing), new(Numbers.Missing)]
        : [new(x.Rounded(x.Estimate), x.Estimate), new(x.Rounded(x.Lower), x.Lower), new(x.Rounded(x.Upper), x.Upper), Cell.PValue(x.PValue)];
}
