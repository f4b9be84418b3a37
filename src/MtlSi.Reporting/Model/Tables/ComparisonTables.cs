using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>The tables of counts and scores by method.</summary>
internal static class ComparisonTables
{
    public static Table? Methods(AnalysisResults results, MethodComparison[] totals)
    {
        Column[] columns =
        [
            new("Method", ColumnKind.Text), new("Penalty"), new("Selected"), new("Significant"), new("Both select"),
            new("Both significant"), new("Length ratio"), new(results.CrossValidation is null ? "Test r" : "CV r"),
        ];
        var shown = results.Main().Test.Length > 0 ? columns.Length : columns.Length - 1;
        var rows = totals.Select(c =>
        {
            var hasPenalty = c.Method.Method is { Selects: true, SelectsInFullModel: false };
            double[] penalties = hasPenalty ? [.. c.Method.Tuning.Select(path => path.Chosen)] : [];
            Cell[] cells =
            [
                new(c.Method.Shown()), new(Phrases.Span(penalties, Numbers.Short)),
                Cell.Count(c.Selected), Cell.Count(c.Significant), Cell.Count(c.CommonSelected),
                Cell.Count(c.CommonSignificant),
                Cell.Fixed(c.MedianRatio, 2), Cell.Fixed(c.TestR, 2),
            ];
            Cell errors = new(Words.Of(results.Settings.ErrorsOf(c.Method.Method)));
            return new Row([.. cells[..shown], errors], c.Method.IsMain);
        });
        var main = results.Main().Shown();
        var caption =
            $"“Both” means this method and {main}. The ratio is the median, over the coefficients that both select, of "
            + $"this method's interval length over that of {main}. Significant is before any adjustment."
            + (shown == columns.Length ? " r is the mean over tasks." : "");
        columns = [.. columns[..shown], new("Errors", ColumnKind.Text)];
        return totals.Length < 2 ? null : new("methods", "Methods side by side", caption, columns, [.. rows]);
    }

    public static Table? Grouped(AnalysisResults results, MethodComparison[] comparisons)
    {
        static Cell Counts(MethodComparison c) => new($"{c.Significant:N0} of {c.Selected:N0}", c.Significant);
        var areSeveral = results.Methods.Count(method => method.Method.FitsGroupsApart) > 1;
        var rows = comparisons.Where(c => c.Method.Method.FitsGroupsApart && c.Task is not null).Select(apart =>
        {
            var joint = Array.Find(comparisons, c => c.Method.IsMain && c.Task == apart.Task)!;
            var group = Array.Find(results.Settings.Groups, group => group.Tasks.Contains(apart.Task))?.Name
                ?? Numbers.Missing;
            if (areSeveral)
                group += $", {apart.Method.Shown()}";
            return new Row(
            [
                new(apart.Task!), new(group), Counts(joint), Counts(apart), Cell.Count(apart.CommonSignificant),
                Cell.Fixed(apart.MedianRatio, 2), Cell.Fixed(joint.TestR, 2), Cell.Fixed(apart.TestR, 2),
            ]);
        }).ToArray();
        Column[] columns =
        [
            new("Task", ColumnKind.Text), new("Group", ColumnKind.Text), new("Joint"), new("Grouped"),
            new("Both significant"),
            new("Length ratio"), new("Joint r"), new("Grouped r"),
        ];
        const string Caption =
            "All tasks fitted together, against each group fitted apart: significant among selected coefficients, "
            + "the median ratio of grouped to joint interval length, and r on the test rows.";
        return rows.Length == 0 ? null : new("grouped", "Joint against grouped", Caption, columns, rows);
    }
}
