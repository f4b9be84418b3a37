namespace MtlSi.Data;

/// <summary>
/// A matrix or time series as text: bare, or with labels above, at the left, or both, and perhaps comments on top.
/// </summary>
internal static class MatrixText
{
    public static SubjectMatrix Read(DataFile file, Bytes text, string[] missing, bool timeSeries)
    {
        var separator = Separators.Detect(text);
        Limits.CheckEdges(file, text, separator);
        var records = Records.Of(text, separator).Take(Limits.Edges + 2).ToList();
        if (records.Count == 0)
            throw file.Error("the file holds no numbers; export it again");
        RefuseStaircase(file, text, separator, records);
        var sample = records.TakeLast(2).Select(record => Fields.Split(record.In(text), separator)).ToList();
        var cells = CellReader.Detect(
            records.AsEnumerable().Reverse().Take(50).SelectMany(record => Fields.Split(record.In(text), separator)),
            separator, missing);

        var top = records.FindIndex(record => !IsHeading(Fields.Split(record.In(text), separator), cells));
        if (top < 0)
            throw file.Error("no row holds only numbers, so this is not a matrix; check the pattern under 'files'");
        var width = Separators.Width(records[top].In(text), separator);
        var lastCellsAreEmpty = sample.All(row => row.Length == width && row[^1] == "");
        if (lastCellsAreEmpty && !HeaderFills(records, top, text, separator, width, timeSeries))
            width--;

        var first = Fields.Split(records[top].In(text), separator)[..Math.Max(width, 1)];
        top += records.Count - top > 1 && IsNumberedHeader(first, sample[^1], records.Count - top, cells, timeSeries)
            ? 1
            : 0;
        var header = top > 0 ? Header(Fields.Split(records[top - 1].In(text), separator), width) : null;
        var hasSpareColumn = !timeSeries && records.Count - top == width - 1 && width > 2;
        var hasRowLabels = cells.Kind(sample[^1][0]) == CellKind.Text
            || header is ["", ..]
            || header?.Length == width - 1
            || (hasSpareColumn && (header is not null || IsCount(sample[^1][0], width - 1)));
        var columns = width - (hasRowLabels ? 1 : 0);
        if (columns < 1)
            throw file.Error("the file holds no numbers; check the pattern under 'files'");
        var (values, rowLabels) = Parse(file, text, separator, cells, records[top..], width, hasRowLabels);
        return new SubjectMatrix(file.Name, records.Count - top, columns, values, rowLabels, header?[^columns..]);
    }

    // Whether such rows hold the diagonal cannot be told from their lengths.
    private static void RefuseStaircase(DataFile file, Bytes text, byte separator, List<Record> records)
    {
        const int Compared = 3;
        int[] widths = [.. records.TakeLast(Compared).Select(record => Separators.Width(record.In(text), separator))];
        if (widths is [var a, var b, var c] && Math.Abs(b - a) == 1 && c - b == b - a)
        {
            throw file.Error(
                "each row is one cell longer or shorter than the last, so this seems to be one triangle of "
                + "a matrix; save it as a square, with 0 or NA in the empty cells");
        }
    }

    // Anything but a row of numbers, which may have a label in front. One stray word does not make a heading.
    private static bool IsHeading(string[] row, CellReader cells) => row[0].StartsWith('#')
        || row.Count(cell => cell != "") == 1 && cells.Kind(row[0]) == CellKind.Text
        || (row.Skip(1).Take(20).Select(cells.Kind).ToList() is var kinds
            && kinds.Count(kind => kind == CellKind.Text) is > 0 and var words
            && words >= kinds.Count(kind => kind == CellKind.Number));

    // Tells a last region with no data from a trailing separator.
    private static bool HeaderFills(
        List<Record> records, int top, Bytes text, byte separator, int width, bool timeSeries)
    {
        if (top <= 0)
            return Fields.Split(records[0].In(text), separator)[^1] != "" || (!timeSeries && records.Count == width);
        var header = Fields.Split(records[top - 1].In(text), separator);
        return header.Length == width && header[^1] != "";
    }

    // Atlas codes, or the 0, 1, 2 of pandas: whole numbers that rise, above a square matrix or above fractions.
    private static bool IsNumberedHeader(string[] row, string[] lastRow, int rows, CellReader cells, bool timeSeries)
    {
        var hasCorner = cells.Kind(row[0]) != CellKind.Number;
        var labels = row.Skip(hasCorner ? 1 : 0)
            .Select(cell => cell.All(char.IsAsciiDigit) && long.TryParse(cell, out var code) ? code : -1).ToList();
        if (labels.Count < 2 || labels.Contains(-1) || labels.Distinct().Count() < labels.Count)
            return false;

        // A matrix of counts with a blank diagonal starts the same way.
        if (cells.Kind(row[0]) == CellKind.Missing && cells.Kind(lastRow[^1]) == CellKind.Missing
            && labels[^1] - labels[0] != labels.Count - 1)
            return false;
        return !timeSeries ? rows == labels.Count + 1
            : labels.SequenceEqual(labels.Order()) && lastRow.Skip(1).Any(cell => cell.Contains((char)cells.Mark));
    }

    private static bool IsCount(string label, int rows) =>
        int.TryParse(label, out var number) && (number == rows || number == rows - 1);

    private static string[]? Header(string[] line, int width)
    {
        string[] labels = [.. line.Skip(line[0] == "#" ? 1 : 0).Select(label => label.TrimStart('#').Trim())];
        labels = labels.Length == width + 1 && labels[^1] == "" ? labels[..^1] : labels;
        var fits = labels.Length == width || (labels.Length == width - 1 && !line[0].StartsWith('#'));
        return fits && labels.Length > 1 && !labels.Skip(1).Contains("") ? labels : null;
    }

    private static (double[], string[]?) Parse(
        DataFile file, Bytes text, byte separator, CellReader cells, List<Record> records, int width, bool hasRowLabels)
    {
        var skip = hasRowLabels ? 1 : 0;
        if (records.Find(record => record.Length < width - 1) is { Line: > 0 } shortRow)
            throw TextLayout.Ragged(file, shortRow.Line, Separators.Width(shortRow.In(text), separator), width);
        var values = Limits.NewCells(file, records.Count, width - skip);
        var (numbers, words, labels) = (new double[width], new int[width], new string[records.Count]);
        for (var row = 0; row < records.Count; row++)
        {
            var record = records[row].In(text);
            if (cells.ReadRecord(record, separator, numbers, words) is var found && found != width)
                throw TextLayout.Ragged(file, records[row].Line, found, width);
            if (words.AsSpan(skip).IndexOfAnyExcept(0) is >= 0 and var column)
            {
                throw file.Error(records[row].Line,
                    $"'{Excerpt.Of(Fields.Split(record, separator)[column + skip])}' in column {column + skip + 1} "
                    + "is not a number; correct it, or list it under the source's 'missing'");
            }

            numbers.AsSpan(skip).CopyTo(values.AsSpan(row * (width - skip)));
            var fields = new Fields(record, separator);
            labels[row] = hasRowLabels && fields.MoveNext() ? fields.Text() : "";
        }

        return (values, hasRowLabels ? labels : null);
    }
}
