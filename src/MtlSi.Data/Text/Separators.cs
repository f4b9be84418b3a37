using System.Text;

namespace MtlSi.Data;

/// <summary>Finds what separates the cells of a text, from its first records.</summary>
internal static class Separators
{
    /// <summary>No separator: each line is one cell.</summary>
    public const byte None = 0;

    public static byte Detect(Bytes text)
    {
        var head = text.Span(0, 1 << 20);
        if (head.Length > 5 && Ascii.EqualsIgnoreCase(head[..4], "sep="u8) && head[4] is > 0 and < 128
            && head[5] is 10 or 13)
            return head[4];

        var (best, bestScore) = (None, 0.0);
        foreach (var separator in "\t;|, "u8)
        {
            if (!head.Contains(separator) && !(separator == ' ' && head.Contains((byte)'\t')))
                continue;
            var (width, agreement, numbers) = Measure(text, separator);

            // Tabs and semicolons are seldom in cells, while commas may be decimal marks and spaces may be anywhere.
            if (width > 1 && agreement >= 0.7 && separator is (byte)'\t' or (byte)';')
                return separator;
            var score = agreement + (numbers / 2);
            if (width > 1 && score > bestScore + 1e-9)
                (best, bestScore) = (separator, score);
        }

        return best;
    }

    /// <summary>The first records: enough to tell a layout, and few where they are long.</summary>
    public static List<Record> Sample(Bytes text, byte separator)
    {
        static bool IsEarly(Record record, int index) => index < 8 || (index < 200 && record.Start < 1 << 15);
        return [.. Records.Of(text, separator).TakeWhile(IsEarly)];
    }

    /// <summary>The commonest of the widths, or the latest of those that tie.</summary>
    public static int UsualWidth(IEnumerable<int> widths) =>
        widths.Reverse().CountBy(width => width).DefaultIfEmpty().MaxBy(width => width.Value).Key;

    public static int Width(ReadOnlySpan<byte> record, byte separator)
    {
        var width = 0;
        for (var fields = new Fields(record, separator); fields.MoveNext();)
            width++;
        return width;
    }

    private static (int Width, double Agreement, double Numbers) Measure(Bytes text, byte separator)
    {
        var sample = Sample(text, separator);
        var widths = sample.ConvertAll(record => Width(record.In(text), separator));
        var (usual, numbers, cells, rowsWithCommas) = (UsualWidth(widths), 0, 0, 0);
        foreach (var record in sample.TakeLast(10))
        {
            var (holdsComma, fields) = (false, 0);
            for (var field = new Fields(record.In(text), separator); fields < 50 && field.MoveNext(); fields++)
            {
                if (NumberText.TryParse(field.Current, (byte)'.', out _)
                    || NumberText.TryParse(field.Current, (byte)',', out _))
                    numbers++;
                else
                    holdsComma |= !field.IsQuoted && field.Current.Contains((byte)',');
            }

            (cells, rowsWithCommas) = (cells + fields, rowsWithCommas + (holdsComma ? 1 : 0));
        }

        // Commas outside numbers and quotes, row after row, are what separates.
        if (separator == Fields.Whitespace && 2 * rowsWithCommas > Math.Min(sample.Count, 10))
            return (1, 0, 0);

        // One column of numbers with decimal commas looks like two columns under a short header.
        var isOneColumn = separator == ',' && usual == 2 && widths[0] == 1 && sample.Skip(1).All(record =>
            Width(record.In(text), separator) == 1
                || NumberText.TryParse(record.In(text).Trim((byte)' '), (byte)',', out _));
        var usualShare = widths.Count(width => width == usual) / (double)widths.Count;
        return (isOneColumn ? 1 : usual, usualShare, numbers / Math.Max(cells, 1.0));
    }
}
