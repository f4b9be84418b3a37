using System.Buffers.Binary;
using System.Text;

namespace MtlSi.Reporting.Drawing;

/// <summary>A weight of Inter, the TrueType font in which figures are measured and which they embed.</summary>
internal sealed class Typeface
{
    public const string ResourceFolder = "fonts/";

    /// <summary>The glyph of a letter that the font lacks.</summary>
    public const int NoGlyph = 0;

    private readonly Dictionary<string, Range> tables = [];
    private readonly int characterGroups;
    private readonly int metrics;
    private readonly int metricCount;
    private readonly double unitsPerEm;

    private Typeface(string name)
    {
        using var resource = typeof(Typeface).Assembly.GetManifestResourceStream($"{ResourceFolder}{name}.ttf")!;
        Name = name;
        Bytes = new byte[resource.Length];
        resource.ReadExactly(Bytes);
        for (var i = 0; i < Short(4); i++)
        {
            var entry = 12 + (16 * i);
            tables[Encoding.ASCII.GetString(Bytes, entry, 4)] =
                new(Long(entry + 8), Long(entry + 8) + Long(entry + 12));
        }

        unitsPerEm = Short(Start("head") + 18);
        metrics = Start("hmtx");
        metricCount = Short(Start("hhea") + 34);
        characterGroups = FindCharacterGroups();
    }

    public static Typeface Regular { get; } = new("Inter-Regular");

    public static Typeface Bold { get; } = new("Inter-SemiBold");

    public string Name { get; }

    public byte[] Bytes { get; }

    public byte[] Table(string tag) => Bytes[tables[tag]];

    public int Glyph(Rune letter)
    {
        var (low, high) = (0, Long(characterGroups + 12) - 1);
        while (low <= high)
        {
            var middle = (low + high) / 2;
            var group = characterGroups + 16 + (12 * middle);
            if (letter.Value < Long(group))
                high = middle - 1;
            else if (letter.Value > Long(group + 4))
                low = middle + 1;
            else
                return Long(group + 8) + letter.Value - Long(group);
        }

        return NoGlyph;
    }

    /// <summary>As a share of the size. A letter that another font must supply is given a square.</summary>
    public double Width(Rune letter) => Glyph(letter) is not NoGlyph and var glyph ? Advance(glyph) / unitsPerEm : 1;

    public int Advance(int glyph) => Short(metrics + (4 * Math.Min(glyph, metricCount - 1)));

    public int LeftBearing(int glyph) =>
        Short(metrics + (glyph < metricCount ? (4 * glyph) + 2 : (4 * metricCount) + (2 * (glyph - metricCount))));

    public byte[] Outline(int glyph)
    {
        var hasLongOffsets = Short(Start("head") + 50) == 1;
        int Offset(int i) => hasLongOffsets ? Long(Start("loca") + (4 * i)) : 2 * Short(Start("loca") + (2 * i));
        return Bytes[(Start("glyf") + Offset(glyph))..(Start("glyf") + Offset(glyph + 1))];
    }

    private int FindCharacterGroups()
    {
        const int SegmentedCoverage = 12;
        var map = Start("cmap");
        for (var i = 0; i < Short(map + 2); i++)
        {
            var subtable = map + Long(map + 8 + (8 * i));
            if (Short(subtable) == SegmentedCoverage)
                return subtable;
        }

        throw new InvalidDataException($"{Name} has no character map of format {SegmentedCoverage}");
    }

    private int Start(string tag) => tables[tag].Start.Value;

    private int Short(int position) => BinaryPrimitives.ReadUInt16BigEndian(Bytes.AsSpan(position));

    private int Long(int position) => BinaryPrimitives.ReadInt32BigEndian(Bytes.AsSpan(position));
}
