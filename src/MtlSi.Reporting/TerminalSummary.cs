using System.Text;
using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;
using MtlSi.Reporting.Templating;

namespace MtlSi.Reporting;

/// <summary>
/// The first screen of the report as plain text, then the clearest coefficients. Notices are left to the caller.
/// </summary>
internal static class TerminalSummary
{
    private const int LineWidth = 100;
    private const int MostRows = 15;

    public static string Of(AnalysisResults results)
    {
        results = results.Labelled();
        var text = new StringBuilder(Escape.Terminal(results.Title)).Append('\n');
        var overview = FirstScreen.Overview(results);
        Append(text, overview);
        Wrap(text, overview.Caption, first: "", indent: "");
        text.Append('\n');
        foreach (var sentence in FirstScreen.Brief(results))
            Wrap(text, sentence, first: "- ", indent: "  ");

        var main = results.Main();
        var shown = main.Coefficients.OrderBy(one => one.IsKept ? -1 : one.Interval.PValue).Take(MostRows).ToHashSet();

        // Components, and coefficients of which none is found, say little beside the associations.
        var saysLittle = results.ExplainedVariance is not [] || results.Found() is [];
        if (saysLittle && results.Questions.Associations is not null)
            shown.RemoveWhere(one => !one.IsKept);
        if (shown.Count > 0 && IntervalTables.OfMain(results, shown.Contains) is { } coefficients)
        {
            Append(text, coefficients);
            var legend = Phrases.Sentences(
                $"A star marks those that are {IntervalTables.Marked(results)}.",
                IntervalTables.Units(results),
                shown.Count < main.Coefficients.Length
                    ? $"Shown: {shown.Count} of {main.Coefficients.Length:N0}, the kept and the clearest; "
                        + "coefficients.csv has all."
                    : null);
            Wrap(text, legend, first: "", indent: "");
        }

        Append(text, IntervalTables.Contrasts(results with { Methods = [main] })?.WithoutFirstColumn());
        if (results.Methods.Length > 1)
            Append(text, ComparisonTables.Methods(
                results, Array.FindAll(MethodComparison.Of(results), c => c.Task is null)), mark: "");
        return text.ToString();
    }

    public static string Of(StudyResults results)
    {
        var findings = StudyFindings.Of(results);
        var text = Start(results.Title, results.Settings.IsCalibration ? findings : findings[..1]);
        var scores = results.Settings.IsCalibration ? StudyColumns.OfVerdicts(results.Cells) : StudyColumns.Of(results);
        Append(text, StudyReport.Summary(results, scores));
        return text.ToString();
    }

    private static StringBuilder Start(string title, string[] findings)
    {
        var text = new StringBuilder(Escape.Terminal(title)).Append("\n\n");
        Wrap(text, findings[0], first: "", indent: "");
        foreach (var finding in findings[1..])
            Wrap(text, finding, first: "- ", indent: "  ");
        return text;
    }

    private static void Wrap(StringBuilder text, string paragraph, string first, string indent)
    {
        var lineStart = text.Length;
        text.Append(first);
        foreach (var word in paragraph.Split(' ').Select(Escape.Terminal))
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
                (cell, j) => table.Columns[j].Kind == ColumnKind.Number
                    ? cell.Text.PadLeft(widths[j])
                    : cell.Text.PadRight(widths[j]));
            text.Append(Escape.Terminal(string.Join("  ", cells) + (row.IsMarked ? mark : "")).TrimEnd()).Append('\n');
        }
    }
}
