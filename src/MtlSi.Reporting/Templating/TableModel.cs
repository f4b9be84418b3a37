using MtlSi.Reporting.Model;
using Scriban.Runtime;
using static MtlSi.Reporting.Templating.TemplateModel;

namespace MtlSi.Reporting.Templating;

/// <summary>A table as templates see it.</summary>
internal static class TableModel
{
    /// <summary>How many digits of small type fit across a printed page.</summary>
    private const double LineLength = 99;

    private const double ColumnGap = 1.95;

    /// <summary>A table with more columns is set smaller and closer, by table.sbn-tex.</summary>
    private const int MostColumnsInSmallType = 7;

    private const double WideLineLength = 106;
    private const double WideColumnGap = 1.42;
    private const double BoldWidening = 1.16;

    /// <summary>About how many fit across half of a wide screen.</summary>
    private const double NarrowLength = 76;

    public static ScriptObject Of(Table table, int number)
    {
        var longest = table.Columns.Select((_, j) => Longest(table, j)).ToArray();
        double[] lengths =
            [.. table.Columns.Zip(longest, (column, cell) => Math.Max(PrintedLength(column.Title), cell.Length))];
        var (model, shares) = (Start(table, "table", number), Shares(table, lengths));
        model["narrow"] = !table.IsInteractive && lengths.Sum() + 3.5 * lengths.Length <= NarrowLength;
        model["interactive"] = table.IsInteractive;
        model["elsewhere"] = table.Elsewhere;
        model["columns"] = List(Enumerable.Range(0, lengths.Length), j => new ScriptObject
        {
            ["title"] = table.Columns[j].Title,
            ["kind"] = Kind(table.Columns[j]),
            ["longest"] = longest[j].Text,
            ["width"] = shares[j],
        });
        model["rows"] = List(table.Rows, row =>
        {
            var cells = new ScriptArray(row.Cells.Length);
            for (var j = 0; j < row.Cells.Length; j++)
            {
                var (text, value) = row.Cells[j];
                cells.Add(new ScriptObject(3)
                {
                    ["text"] = text,
                    ["kind"] = Kind(table.Columns[j]),
                    ["value"] = double.IsFinite(value) ? value : null,
                });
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

    private static (string Text, double Length) Longest(Table table, int column)
    {
        var longest = (Text: "", Length: 0.0);
        foreach (var row in table.Rows)
        {
            var text = row.Cells[column].Text;
            var length = PrintedLength(text, table.Columns[column].Kind == ColumnKind.Code);

            // A long table sets its widths with a hidden row in bold.
            length *= row.IsMarked || table.Rows.Length > 25 ? BoldWidening : 1;
            longest = length > longest.Length ? (text, length) : longest;
        }

        return longest;
    }

    // Longer words are given places to break.
    private static double LongestWord(Table table, int column)
    {
        var words = table.Rows.Select(row => row.Cells[column].Text).Append(table.Columns[column].Title).Distinct()
            .SelectMany(text => text.Split(' ', '–'))
            .Where(word => word.Length <= Escape.LongestUnbrokenWord && word.All(letter => letter < '\u0400'));
        return BoldWidening * words.Select(word => PrintedLength(word)).DefaultIfEmpty().Max();
    }

    // The share of the line at which each column must wrap for the table to fit on paper; null where it need not.
    private static object?[] Shares(Table table, double[] lengths)
    {
        var isWide = table.Columns.Length > MostColumnsInSmallType;
        var (line, gap) = isWide ? (WideLineLength, WideColumnGap) : (LineLength, ColumnGap);
        var cap = line;
        var columns = Arrays.Indices(lengths.Length);
        var least = Array.ConvertAll(
            columns, j => table.Columns[j].Kind == ColumnKind.Number ? lengths[j] : LongestWord(table, j));
        double Capped(int j) => Math.Min(lengths[j], Math.Max(cap, least[j]));
        while (cap > 9 && columns.Sum(j => Capped(j) + gap) - gap > line)
            cap--;
        return [.. columns.Select(j => Capped(j) < lengths[j] ? (object)Math.Round(Capped(j) / line, 3) : null)];
    }

    // In digits' widths of Latin Modern. A letter of another script is printed as its code point.
    private static double PrintedLength(string text, bool isCode = false)
    {
        var length = 0.0;
        foreach (var letter in text)
        {
            length += letter switch
            {
                >= '\u0400' and not (>= '\u2000' and < '\u2300') => 9,
                _ when isCode => 1.03,
                >= '0' and <= '9' => 1,
                'i' or 'j' or 'l' or 'f' or '.' or ',' or ':' or ' ' or '\u00A0' => 0.66,
                'r' or 's' or 't' or '(' or ')' or 'I' or '-' => 0.8,
                'M' or 'W' => 2,
                (>= 'A' and <= 'Z') or 'm' or 'w' or '−' or '+' or '<' or '=' or '%' or '_' or '#' => 1.6,
                _ => 1.06,
            };
        }

        return length;
    }
}
