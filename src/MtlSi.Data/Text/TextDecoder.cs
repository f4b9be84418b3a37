using System.Text;
using System.Text.Unicode;

namespace MtlSi.Data;

/// <summary>Brings text in any usual encoding to UTF-8 with no byte-order mark.</summary>
internal static class TextDecoder
{
    public static Bytes ToUtf8(FileContent content, List<Notice>? notices = null)
    {
        var (file, bytes) = (content.File, content.Bytes);
        var (encoding, mark) = Marked(bytes.Span(0, 4096));
        bytes = bytes.Slice(mark);
        if (encoding is null && !IsUtf8(bytes))
        {
            encoding = file.CodePage ?? StrayByteFallback.Utf8OrWestern;
            if (file.CodePage is null)
            {
                notices?.Add(new Notice(
                    LooksWestern(bytes.Span(0, 1 << 20)) ? Severity.Note : Severity.Warning,
                    "code-page",
                    $"{file.Name} is not UTF-8, so it was read as Windows-1252. No number depends on that. " +
                    "If names look wrong, give the source its 'encoding', such as windows-1251, shift_jis or gbk."));
            }
        }

        if (encoding is not null)
            bytes = Transcode(file, bytes, encoding);
        if (bytes.Span(0, 1 << 16).IndexOf((byte)0) is >= 0 and var zero)
        {
            throw file.Error(
                bytes.Span(0, zero).Count((byte)'\n') + 1,
                "there is a NUL byte here, so this is damaged text or a format that is not read; " +
                "export it as CSV, xlsx, Parquet, .npy or .mat");
        }

        return bytes.Length > 0 && bytes.Span(bytes.Length - 1)[0] == 0x1a ? bytes.Slice(0, bytes.Length - 1) : bytes;
    }

    /// <summary>Null for a name that is not known.</summary>
    public static Encoding? CodePageCalled(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            var digits = name.Replace("cp", "", StringComparison.OrdinalIgnoreCase);
            return int.TryParse(digits, out var number) && number > 0
                ? Encoding.GetEncoding(number)
                : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    // Western languages have an accent here and there. Other scripts have whole words of bytes past ASCII.
    private static bool LooksWestern(ReadOnlySpan<byte> text)
    {
        var run = 0;
        for (var i = 0; i < text.Length && run < 4; i++)
            run = text[i] > 127 ? run + 1 : 0;
        return run < 4;
    }

    private static (Encoding?, int MarkLength) Marked(ReadOnlySpan<byte> head) => head switch
    {
        [0xef, 0xbb, 0xbf, ..] => (null, 3),
        [0xff, 0xfe, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xfe, 0xff, ..] => (new UTF32Encoding(true, false), 4),
        [0xff, 0xfe, ..] => (Encoding.Unicode, 2),
        [0xfe, 0xff, ..] => (Encoding.BigEndianUnicode, 2),
        _ when MostlyZero(head, 1) => (Encoding.Unicode, 0),
        _ when MostlyZero(head, 0) => (Encoding.BigEndianUnicode, 0),
        _ => (null, 0),
    };

    // In UTF-16 every other byte of digits and separators is zero.
    private static bool MostlyZero(ReadOnlySpan<byte> head, int parity)
    {
        var zeros = 0;
        for (var i = parity; i < head.Length && head.Length > 1; i += 2)
            zeros += head[i] == 0 ? 1 : 0;
        return zeros > head.Length / 4;
    }

    private static bool IsUtf8(Bytes bytes)
    {
        const int Block = 1 << 24;
        return !Work.Map((int)((bytes.Length + Block - 1) / Block), block =>
        {
            var (start, end) = (StartOfLetter((long)block * Block), StartOfLetter((block + 1L) * Block));
            return Utf8.IsValid(bytes.Span(start, end - start));
        }).Contains(false);

        long StartOfLetter(long offset) => offset == 0 || offset >= bytes.Length ? Math.Min(offset, bytes.Length)
            : offset + Math.Max(0, bytes.Span(offset, 4).IndexOfAnyExceptInRange((byte)0x80, (byte)0xbf));
    }

    private static Bytes Transcode(DataFile file, Bytes bytes, Encoding encoding)
    {
        using var counted = Encoding.CreateTranscodingStream(bytes.AsStream(), encoding, Encoding.UTF8);
        var (scratch, length) = (Bytes.Allocate(1 << 16), 0L);
        while (Gzip.Fill(counted, scratch) is > 0 and var count)
            Limits.CheckUnpacked(file, bytes.Length, length += count);
        using var stream = Encoding.CreateTranscodingStream(bytes.AsStream(), encoding, Encoding.UTF8);
        var utf8 = Bytes.Allocate(length);
        Gzip.Fill(stream, utf8);
        return utf8;
    }
}
