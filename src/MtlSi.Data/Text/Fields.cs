using System.Text;

namespace MtlSi.Data;

/// <summary>
/// Walks the fields of one record, trimmed and without their quotes. A space as separator means any run of spaces and
/// tabs.
/// </summary>
internal ref struct Fields(ReadOnlySpan<byte> record, byte separator)
{
    public const byte Whitespace = (byte)' ';
    private const byte Quote = (byte)'"';

    private readonly ReadOnlySpan<byte> record = record;
    private int position;

    public ReadOnlySpan<byte> Current { get; private set; }

    public bool IsQuoted { get; private set; }

    /// <summary>What has not been walked yet.</summary>
    public readonly ReadOnlySpan<byte> Rest => record[Math.Min(position, record.Length)..];

    public static string[] Split(ReadOnlySpan<byte> record, byte separator)
    {
        var cells = new List<string>();
        for (var fields = new Fields(record, separator); fields.MoveNext();)
            cells.Add(fields.Text());
        return [.. cells];
    }

    /// <summary>
    /// The quote that closes the field opened at <paramref name="open"/>, or -1 if the next lone quote is not at a
    /// field's end.
    /// </summary>
    public static int ClosingQuote(ReadOnlySpan<byte> text, int open, byte separator)
    {
        for (var at = open + 1; text[at..].IndexOf(Quote) is >= 0 and var step; at++)
        {
            at += step;
            if (text[(at + 1)..] is [Quote, ..] && !(text[at - 1] == '\\' && EndsField(text[(at + 2)..], separator)))
                at++;
            else if (EndsField(text[(at + 1)..], separator))
                return at;
            else if (text[at - 1] != '\\')
                break;
        }

        return -1;
    }

    public static bool IsPadding(byte letter, byte separator) => letter == ' ' || (letter == '\t' && separator != '\t');

    public bool MoveNext()
    {
        var start = position;
        while (start < record.Length && IsPadding(record[start], separator))
            start++;
        if (start > record.Length || (start == record.Length && separator == Whitespace))
            return false;

        var close = start < record.Length && record[start] == Quote ? ClosingQuote(record, start, separator) : -1;
        IsQuoted = close >= 0;
        var from = IsQuoted ? close : start;
        var length = separator == Whitespace
            ? record[from..].IndexOfAny((byte)' ', (byte)'\t')
            : record[from..].IndexOf(separator);
        var end = length < 0 ? record.Length : from + length;
        var field = IsQuoted ? record[(start + 1)..close] : record[start..end];
        Current = field is [<= (byte)' ', ..] or [.., <= (byte)' '] ? field[Ascii.Trim(field)] : field;
        position = end + 1;
        return true;
    }

    /// <summary>
    /// Steps over a field of known <paramref name="length"/> at the start of <see cref="Rest"/>, if the field ends
    /// there.
    /// </summary>
    public bool TrySkip(int length)
    {
        var end = position + length;
        if (end < record.Length && record[end] != separator && !(separator == Whitespace && record[end] == '\t'))
            return false;
        position = end + 1;
        return true;
    }

    public readonly string Text()
    {
        var text = Encoding.UTF8.GetString(Current);
        text = IsQuoted ? text.Replace("\"\"", "\"").Replace("\r\n", "\n") : text;
        return Ascii.IsValid(Current) ? text : Accents.AsCell(text);
    }

    private static bool EndsField(ReadOnlySpan<byte> after, byte separator) =>
        (separator == Whitespace && after is [(byte)' ' or (byte)'\t', ..])
        || after.TrimStart((byte)' ') is var rest
        && (rest is [] or [(byte)'\r' or (byte)'\n', ..] || rest[0] == separator);
}
