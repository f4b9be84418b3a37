namespace MtlSi.Data;

/// <summary>
/// Two columns: a name, and its label. Every cell is text, so none is taken for a title or a missing value.
/// </summary>
internal static class DataDictionary
{
    private static readonly string[] NameHeadings = ["name", "variable", "column", "field"];
    private static readonly string[] LabelHeadings = ["label", "description", "title", "meaning"];

    /// <summary>A name with no label is passed over.</summary>
    public static Dictionary<string, string> Read(DataFile file, List<Notice> notices)
    {
        var content = FileContent.Open(file);
        var text = content.Format switch
        {
            FileFormat.Text => Decode(content, notices),
            FileFormat.Workbook => WorkbookFile.AsText(content, sheet: null, notices),
            _ => throw file.Error("labels are read from text or a workbook; save the dictionary as CSV"),
        };
        var separator = content.Format == FileFormat.Text ? Separators.Detect(text) : (byte)'\t';
        var labels = new Dictionary<string, string>();
        foreach (var (row, record) in Records.Of(text, separator).Index())
        {
            var cells = Fields.Split(record.In(text), separator);
            if (record.HasOpenQuote || cells.Skip(2).Any(cell => cell != ""))
            {
                throw file.Error(record.Line, "a dictionary has two columns, a name and its label; "
                    + "remove the others, and put quotes around a label that holds the separator");
            }

            var isHeader = row == 0 && IsOneOf(cells[0], NameHeadings) && IsOneOf(cells[^1], LabelHeadings);
            if (isHeader || cells is not [{ Length: > 0 } name, { Length: > 0 } label, ..])
                continue;
            if (!labels.TryAdd(name, label) && labels[name] != label)
                throw file.Error(record.Line, $"'{Excerpt.Of(name)}' has another label above; keep one");
        }

        return labels;
    }

    // A dictionary has no 'encoding' to set, which is the decoder's own advice.
    private static Bytes Decode(FileContent content, List<Notice> notices)
    {
        List<Notice> own = [];
        var text = TextDecoder.ToUtf8(content, own);
        var advice = $"{content.File.Name} is not UTF-8, so it was read as Windows-1252. "
            + "If labels look wrong, save it as UTF-8.";
        notices.AddRange(own.Select(notice => notice with { Message = advice }));
        return text;
    }

    private static bool IsOneOf(string cell, string[] words) =>
        words.Any(word => cell.EndsWith(word, StringComparison.OrdinalIgnoreCase));
}
