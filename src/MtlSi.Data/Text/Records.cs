namespace MtlSi.Data;

/// <summary>Where a record lies in a text. It spans several lines only inside quotes.</summary>
internal readonly record struct Record(long Start, int Length, int Line, bool HasOpenQuote, bool SpansLines)
{
    public ReadOnlySpan<byte> In(Bytes text) => text.Span(Start, Length);
}

internal static class Records
{
    /// <summary>The records that hold anything but separators and spaces. Lines end in LF, CRLF or CR.</summary>
    public static IEnumerable<Record> Of(
        Bytes text, byte separator, long start = 0, int line = 1, bool keepEmpty = false)
    {
        // In a table of one column, "" is how a missing value is written.
        byte[] filler = [separator, (byte)' ', (byte)'\t', separator == Separators.None ? separator : (byte)'"'];
        while (start < text.Length)
        {
            var (record, next, lines) = Next(text.Span(start), start, line, separator);
            if (keepEmpty || record.In(text).ContainsAnyExcept(filler))
                yield return record;
            (start, line) = (start + next, line + lines);
        }
    }

    private static (Record, int Next, int Lines) Next(ReadOnlySpan<byte> text, long start, int line, byte separator)
    {
        var (end, lines, open) = (0, 1, false);
        while (true)
        {
            var step = text[end..].IndexOfAny((byte)'\n', (byte)'\r', (byte)'"');
            end = step < 0 ? text.Length : end + step;
            if (step < 0 || text[end] != '"')
                break;
            var close = StartsField(text[..end], separator) ? Fields.ClosingQuote(text, end, separator) : end;
            if (close >= 0)
                lines += text[end..close].Count((byte)'\n');
            else
                open |= text[(end + 1)..].IndexOfAny((byte)'\n', (byte)'\r', (byte)'"') is var stop
                    && (stop < 0 || text[end + 1 + stop] != '"');
            end = Math.Max(close, end) + 1;
        }

        var ending = text[end..] is [(byte)'\r', (byte)'\n', ..] ? 2 : Math.Min(1, text.Length - end);
        return (new Record(start, end, line, open, lines > 1), end + ending, lines);
    }

    private static bool StartsField(ReadOnlySpan<byte> before, byte separator)
    {
        if (separator == Fields.Whitespace)
            return before is [] or [.., (byte)' ' or (byte)'\t'];
        while (before.Length > 0 && Fields.IsPadding(before[^1], separator))
            before = before[..^1];
        return before.IsEmpty || before[^1] == separator;
    }
}
