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
        var (model, lengths) = (Start(table, "table", number), Lengths(table));
        var shares = Shares(table, lengths);
        model["narrow"] = !table.IsInteractive && lengths.Sum() + 3.5 * lengths.Length <= NarrowLength;
        model["interactive"] = table.IsInteractive;
        model["columns"] = List(table.Columns, column => new ScriptObject
        {
            ["title"] = column.Title,
            ["kind"] = Kind(column),
            ["width"] = shares[Array.FindIndex(table.Columns, other => ReferenceEquals(other, column))],
        });
        model["rows"] = List(table.Rows, row =>
        {
            var cells = new ScriptArray(row.Cells.Length);
            for (var j = 0; j < row.Cells.Length; j++)
            {
                var (text, value) = row.Cells[j];
                cells.Add(new ScriptObject(3) { ["text"] = text, ["kind"] = Kind(table.Columns[j]), ["value"] = double.IsFinite(value) ? value : null });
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

    private static double[] Lengths(Table table)
    {
        var lengths = new double[table.Columns.Length];
        for (var j = 0; j < lengths.Length; j++)
        {
            var longest = table.Rows.Length == 0 ? 0 : table.Rows.Max(row => row.Cells[j].Text.Sum(PrintedWidth));
            lengths[j] = Math.Max(table.Columns[j].Title.Length, longest / 10.0 * (table.Columns[j].Kind == ColumnKind.Code ? 1.1 : 1));
        }

        return lengths;
    }

    // The share of the line at which each column must wrap for the table to fit on paper; null where it need not.
    private static object?[] Shares(Table table, double[] lengths)
    {
        var cap = LineLength;
        double Capped(int j) => table.Columns[j].Kind == ColumnKind.Number ? lengths[j] : Math.Min(lengths[j], cap);
        while (cap > 10 && Enumerable.Range(0, lengths.Length).Sum(j => Capped(j) + 2) > LineLength)
            cap--;
        return [.. Enumerable.Range(0, lengths.Length).Select(j => Capped(j) < lengths[j] ? (object)Math.Round(cap / LineLength, 3) : null)];
    }

    // In tenths of a digit. A letter of another script is printed as its code point.
    private static int PrintedWidth(char letter) => letter is >= 'A' and <= 'Z' or 'm' or 'w' ? 16 : letter is < '\u0400' or (>= '\u2000' and < '\u2300') ? 11 : 90;
}
