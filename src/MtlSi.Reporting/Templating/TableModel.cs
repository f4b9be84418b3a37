using MtlSi.Reporting.Model;
using Scriban.Runtime;
using static MtlSi.Reporting.Templating.TemplateModel;

namespace MtlSi.Reporting.Templating;

/// <summary>A table as templates see it.</summary>
internal static class TableModel
{
    /// <summary>About how many characters of small type fit across a printed page.</summary>
    private const double LineLength = 102;

    /// <summary>About how many fit across half of a wide screen.</summary>
    private const double NarrowLength = 84;

    public static ScriptObject Of(Table table, int number)
    {
        string[] longest = [.. table.Columns.Select((_, j) => Longest(table, j))];
        double[] lengths = [.. table.Columns.Select((column, j) => Math.Max(0.93 * column.Title.Length, PrintedLength(longest[j])))];
        var (model, shares) = (Start(table, "table", number), Shares(table, lengths));
        model["narrow"] = !table.IsInteractive && lengths.Sum() + 3.5 * lengths.Length <= NarrowLength;
        model["interactive"] = table.IsInteractive;
        model["columns"] = List(Enumerable.Range(0, lengths.Length), j => new ScriptObject
        {
            ["title"] = table.Columns[j].Title,
            ["kind"] = Kind(table.Columns[j]),
            ["longest"] = longest[j],
            ["width"] = shares[j],
        });
        model["rows"] = List(table.Rows, row =>
        {
            var cells = new ScriptArray(row.Cells.Length);
            for (var j = 0; j < row.Cells.Length; j++)
            {
                var (text, value) = row.Cells[j];
                cells.Add(new ScriptObject(
                    3)
                { ["text"] = text, ["kind"] = Kind(table.Columns[j]), ["value"] = double.IsFinite(value) ? value : null });
            }

            return new ScriptObject(2) { ["cells"] = cells, ["marked"] = row.IsMarked };
        });
        return model;
    }

    private static string Kind(Column column) => column.Kind switch
    {
        ColumnKind.Number => "number",
        ColumnKind.Choice => "choice",
        ColumnKind.Code => "code",
        _ => "text",
    };

    private static string Longest(Table table, int column)
    {
        var longest = "";
        foreach (var row in table.Rows)
            longest = PrintedLength(row.Cells[column].Text) > PrintedLength(longest) ? row.Cells[column].Text : longest;
        return longest;
    }

    // The share of the line at which each column must wrap for the table to fit on paper; null where it need not.
    private static object?[] Shares(Table table, double[] lengths)
    {
        var cap = LineLength;
        double Capped(int j) => table.Columns[j].Kind == ColumnKind.Number ? lengths[j] : Math.Min(lengths[j], cap);
        while (cap > 10 && Enumerable.Range(0, lengths.Length).Sum(j => Capped(j) + 2) > LineLength)
            cap--;
        return [.. Enumerable.Range(0, lengths.Length)
            .Select(j => Capped(j) < lengths[j] ? (object)Math.Round(cap / LineLength, 3) : null)];
    }

    // In digits' widths. A letter of another script is printed as its code point.
    private static double PrintedLength(string text)
    {
        var length = 0.0;
        foreach (var letter in text)
            length += letter is >= 'A' and <= 'Z' or 'm' or 'w' or '−' ? 1.6 : letter is < '\u0400' or (>= '\u2000' and < '\u2300')
                ? 1.1
                : 9;
        return length;
    }
}
