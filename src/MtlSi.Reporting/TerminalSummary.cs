using System.Text;
using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;
using MtlSi.Reporting.Templating;

namespace MtlSi.Reporting;

/// <summary>The findings as plain text: sentences, then tables. Notices are left to the caller.</summary>
internal static class TerminalSummary
{
    private const int LineWidth = 100;
    private const int MostRows = 30;

    public static string Of(AnalysisResults results)
    {
        results = results.Labelled();
        var text = Start(results.Title, AnalysisFindings.Of(results));
        var main = results.Main();
        var shown = main.Coefficients.Length <= MostRows ? main.Coefficients
            : [.. main.Coefficients.Intersect(main.Coefficients.OrderBy(c => c.Interval.PValue).Take(MostRows))];
        var alone = results with { Methods = [main with { Coefficients = shown }] };
        Append(text, IntervalTables.Coefficients(alone));
        if (shown.Length > 0)
            text.Append($"* The {Numbers.Percent(results.Settings.Level)} interval leaves out 0.");
        if (shown.Length < main.Coefficients.Length)
            text.Append($" Shown: the {MostRows} smallest p-values of {main.Coefficients.Length:N0}; coefficients.csv has all.");
        text.Append(shown.Length > 0 ? "\n" : "");
        Append(text, IntervalTables.Contrasts(alone));
        if (results.Methods.Length > 2)
            Append(text, ComparisonTables.Methods(results, Array.FindAll(MethodComparison.Of(results), c => c.Task is null)), mark: "");
        return text.ToString();
    }

    public static string Of(StudyResults results)
    {
        var findings = StudyFindings.Of(results);
        var text = Start(results.Title, results.Settings.IsCalibration ? findings : findings[..1]);
        Append(text, StudyReport.Summary(results));
        return text.ToString();
    }

    private static StringBuilder Start(string title, string[] findings)
    {
        var text = new StringBuilder(Escape.Terminal(title)).Append("\n\n");
        for (var i = 0; i < findings.Length; i++)
        {
            var (lineStart, indent) = (text.Length, i == 0 ? "" : "  ");
            text.Append(i == 0 ? "" : "- ");
            foreach (var word in findings[i].Split(' ').Select(Escape.Terminal))
            {
                if (text.Length - lineStart > indent.Length && text.Length - lineStart + word.Length > LineWidth)
                {
                    text[^1] = '\n';
                    lineStart = text.Length;
                    text.Append(indent);
                }

                text.Append(word).Append(' ');
            }

            text[^1] = '\n';
        }

        return text;
    }

    private static void Append(StringBuilder text, Table? table, string mark = " *")
    {
        if (table is null)
            return;
        Row[] rows = [new(Array.ConvertAll(table.Columns, column => new Cell(column.Title))), .. table.Rows];
        var widths = new int[table.Columns.Length];
        for (var j = 0; j < widths.Length; j++)
            widths[j] = rows.Max(row => row.Cells[j].Text.Length);
        text.Append('\n');
        foreach (var row in rows)
        {
            var cells = row.Cells.Select(
                (cell, j) => table.Columns[j].Kind == ColumnKind.Number ? cell.Text.PadLeft(widths[j]) : cell.Text.PadRight(widths[j]));
            text.Append(Escape.Terminal(string.Join("  ", cells) + (row.IsMarked ? mark : "")).TrimEnd()).Append('\n');
        }
    }
}
