using System.Text;

namespace MtlSi.Reporting.Drawing;

/// <summary>A size, colour and weight of Helvetica, whose widths Arial and Liberation Sans share.</summary>
internal sealed record Font(double Size, Colour Colour, bool IsBold = false)
{
    public static Font Title { get; } = new(13, Colour.Ink, IsBold: true);

    public static Font Body { get; } = new(11.5, Colour.Ink);

    public static Font Small { get; } = new(11, Colour.Muted);

    public static Font Tiny { get; } = new(9.5, Colour.Ink);

    // Thousandths of the size, for the characters from space to tilde.
    private static ReadOnlySpan<short> AsciiWidths =>
    [
        278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556, 556,
        556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778,
        667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556,
        556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
    ];

    public double Width(string text)
    {
        var width = 0.0;
        foreach (var letter in text.EnumerateRunes())
            width += Width(letter);
        return width;
    }

    /// <summary>The room that the widest of the texts needs, with some to spare for a wider stand-in font.</summary>
    public double Room(IEnumerable<string> texts, double most)
    {
        var widest = 0.0;
        foreach (var text in texts)
            widest = Math.Max(widest, Width(text));
        return Math.Min(most, Math.Ceiling(widest * 1.06) + 1);
    }

    /// <summary>Cuts from the middle, since long names tend to differ at their ends.</summary>
    public string Fit(string text, double room)
    {
        if (Width(text) <= room)
            return text;
        var (letters, left) = (text.EnumerateRunes().ToArray(), room - Size);
        var (head, tail) = (0, 0);
        while (head + tail < letters.Length && (left -= Width(letters[head <= tail ? head : letters.Length - 1 - tail])) >= 0)
            _ = head <= tail ? head++ : tail++;
        return string.Concat(letters[..head]) + "…" + string.Concat(letters[^tail..]);
    }

    private double Width(Rune letter)
    {
        var thousandths = letter.Value switch
        {
            >= ' ' and <= '~' => AsciiWidths[letter.Value - ' '],
            '…' or >= 0x2E80 => 1000,
            '·' => 278,
            _ => Rune.IsUpper(letter) ? 700 : 570,
        };
        return thousandths * Size / 1000 * (IsBold ? 1.08 : 1);
    }
}
