using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace MtlSi.Reporting.Drawing;

/// <summary>
/// Cuts a font down to the letters that a page uses, and drops its kerning, so that widths simply add.
/// </summary>
internal static class FontSubset
{
    private const int LastCode = 0xFFFF;

    public static byte[] Of(Typeface face, string text)
    {
        var letters = Letters(face, text);
        List<int> glyphs = [Typeface.NoGlyph, .. letters.ConvertAll(letter => face.Glyph(new(letter)))];
        List<byte> outlines = [], offsets = [], metrics = [];
        for (var i = 0; i < glyphs.Count; i++)
        {
            AddLongs(offsets, outlines.Count);
            outlines.AddRange(Padded(WithParts(face.Outline(glyphs[i]), glyphs)));
            AddShorts(metrics, face.Advance(glyphs[i]), face.LeftBearing(glyphs[i]));
        }

        AddLongs(offsets, outlines.Count);
        const int LongOffsets = 1, NoGlyphNames = 3;
        return Assembled(
        [
            new("OS/2", face.Table("OS/2")),
            new("cmap", CharacterMap(letters)),
            new("glyf", [.. outlines]),
            new("head", With(With(With(face.Table("head"), 8, 0), 10, 0), 50, LongOffsets)),
            new("hhea", With(face.Table("hhea"), 34, glyphs.Count)),
            new("hmtx", [.. metrics]),
            new("loca", [.. offsets]),
            new("maxp", With(face.Table("maxp"), 4, glyphs.Count)),
            new("name", face.Table("name")),
            new("post", With(face.Table("post")[..32], 0, NoGlyphNames)),
        ]);
    }

    private static List<int> Letters(Typeface face, string text)
    {
        HashSet<int> seen = [];
        List<int> letters = [];
        foreach (var letter in text.EnumerateRunes())
        {
            if (letter.Value < LastCode && seen.Add(letter.Value) && face.Glyph(letter) != Typeface.NoGlyph)
                letters.Add(letter.Value);
        }

        letters.Sort();
        return letters;
    }

    // An accented letter is made of other glyphs, which join the subset under new numbers.
    private static byte[] WithParts(byte[] outline, List<int> glyphs)
    {
        const int WideArguments = 0x01, OneScale = 0x08, HasMore = 0x20, TwoScales = 0x40, FourScales = 0x80;
        var hasMore = outline.Length > 0 && BinaryPrimitives.ReadInt16BigEndian(outline) < 0;
        for (var at = 10; hasMore;)
        {
            int flags = BinaryPrimitives.ReadUInt16BigEndian(outline.AsSpan(at));
            int part = BinaryPrimitives.ReadUInt16BigEndian(outline.AsSpan(at + 2));
            if (!glyphs.Contains(part))
                glyphs.Add(part);
            With(outline, at + 2, glyphs.IndexOf(part));

            bool Has(int flag) => (flags & flag) != 0;
            at += Has(WideArguments) ? 8 : 6;
            at += Has(OneScale) ? 2 : Has(TwoScales) ? 4 : Has(FourScales) ? 8 : 0;
            hasMore = Has(HasMore);
        }

        return outline;
    }

    // Format 4 for Windows' Unicode, with a segment for each letter. Letter i is glyph i + 1.
    private static byte[] CharacterMap(List<int> letters)
    {
        int[] codes = [.. letters, LastCode];
        var steps = new int[codes.Length];
        for (var i = 0; i < codes.Length; i++)
            steps[i] = (i < letters.Count ? i + 1 : Typeface.NoGlyph) - codes[i];

        List<byte> map = [];
        AddShorts(map, 0, 1, 3, 1, 0, 12);
        AddShorts(map, [4, 16 + (8 * codes.Length), 0, 2 * codes.Length, .. SearchHints(codes.Length, 2)]);
        AddShorts(map, [.. codes, 0, .. codes, .. steps, .. new int[codes.Length]]);
        return [.. map];
    }

    private static byte[] Assembled(Table[] tables)
    {
        const int WholeChecksum = unchecked((int)0xB1B0AFBA);
        List<byte> directory = [], contents = [];
        AddShorts(directory, [1, 0, tables.Length, .. SearchHints(tables.Length, 16)]);
        var head = 0;
        foreach (var (tag, content) in tables)
        {
            var offset = 12 + (16 * tables.Length) + contents.Count;
            head = tag == "head" ? offset : head;
            directory.AddRange(Encoding.ASCII.GetBytes(tag));
            AddLongs(directory, Checksum(Padded(content)), offset, content.Length);
            contents.AddRange(Padded(content));
        }

        byte[] font = [.. directory, .. contents];
        BinaryPrimitives.WriteInt32BigEndian(font.AsSpan(head + 8), WholeChecksum - Checksum(font));
        return font;
    }

    private static int[] SearchHints(int count, int entrySize)
    {
        var depth = BitOperations.Log2((uint)count);
        return [entrySize << depth, depth, (entrySize * count) - (entrySize << depth)];
    }

    private static int Checksum(byte[] bytes)
    {
        var sum = 0;
        for (var at = 0; at < bytes.Length; at += 4)
            sum += BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(at));
        return sum;
    }

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[-bytes.Length & 3]];

    private static byte[] With(byte[] table, int position, int value)
    {
        BinaryPrimitives.WriteUInt16BigEndian(table.AsSpan(position), (ushort)value);
        return table;
    }

    private static void AddShorts(List<byte> bytes, params int[] values)
    {
        foreach (var value in values)
        {
            bytes.Add((byte)(value >> 8));
            bytes.Add((byte)value);
        }
    }

    private static void AddLongs(List<byte> bytes, params int[] values)
    {
        foreach (var value in values)
            AddShorts(bytes, value >> 16, value);
    }

    private sealed record Table(string Tag, byte[] Content);
}
