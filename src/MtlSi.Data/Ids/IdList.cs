using System.Text.RegularExpressions;

namespace MtlSi.Data;

/// <summary>The file that lists the subjects of an array: one id a line, or a table with an id column.</summary>
internal static partial class IdList
{
    /// <summary>Whether a column's name says that it holds subjects' ids.</summary>
    public static bool IsIdName(string name) => IdName().IsMatch(name);

    /// <param name="file">The list.</param>
    /// <param name="headings">Receives the lines that were taken for headings.</param>
    public static string[] Read(DataFile file, List<string>? headings = null)
    {
        var content = FileContent.Open(file);
        if (content.Format != FileFormat.Text)
            return FromTable(TableReader.Open(content, new ReadOptions(), null));
        var text = TextDecoder.ToUtf8(content);
        var separator = Separators.Detect(text);
        var lines = Records.Of(text, separator)
            .Select(record => Fields.Split(record.In(text), separator).Where(cell => cell != "").ToArray())
            .Where(cells => cells.Length > 0 && !cells[0].StartsWith('#')).ToList();
        if (lines.Count == 1 && lines[0].Length > 1)
            return lines[0];
        if (Separators.UsualWidth(lines.Select(cells => cells.Length)) > 1)
        {
            if (separator != Fields.Whitespace || lines[0].Any(IsIdName))
                return FromTable(TextTable.Open(content, new ReadOptions()));
        }

        var ids = lines.ConvertAll(cells => SpreadsheetGuard.Restore(string.Join(' ', cells)));
        for (var skipped = 0; skipped < 3 && ids.Count > 1 && IsHeading(ids); skipped++)
        {
            headings?.Add(ids[0]);
            ids.RemoveAt(0);
        }

        return ids.Count > 0 ? [.. ids] : throw file.Error("the file lists no ids; it needs one a line");
    }

    // A line that is taken for a heading wrongly leaves the list one short, which the array's length then shows.
    private static bool IsHeading(List<string> lines)
    {
        var rest = lines.Skip(Math.Min(3, lines.Count - 1)).ToList();
        return IsIdName(lines[0]) || lines[0].StartsWith("sep=", StringComparison.Ordinal)
            || (!lines[0].Any(char.IsDigit) && rest.All(id => id.Any(char.IsDigit)))
            || (lines[0].Contains(' ') && !rest.Any(id => id.Contains(' ')));
    }

    private static string[] FromTable(Table table)
    {
        int[] named = [.. Enumerable.Range(0, table.Names.Length).Where(column => !table.IsUnnamed(column))];
        if ((named.Length == 1 ? named : [.. named.Where(column => IsIdName(table.Names[column]))]) is not [var only])
            throw table.File.Error(
                $"any of {Wording.Quoted(table.Names)} might hold the ids; call that column id, or list one id a line");
        string Required(string? id, int row) =>
            id ?? throw new InputException($"{table.Place(row)}: this row has no id; fill it in");
        return [.. table.Texts(only).Select(Required)];
    }

    [GeneratedRegex(
        "^((src[ _.-]?)?(sub|subj|subject|participant|patient|record|person|sample)s?" +
        "[ _.-]?(ids?|key|#|no|number|code)?|e?ids?|iid)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IdName();
}
