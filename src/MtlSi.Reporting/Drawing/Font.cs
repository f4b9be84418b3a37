using System.Text;

namespace MtlSi.Reporting.Drawing;

/// <summary>A size, colour and weight of the figures' typeface.</summary>
internal sealed record Font(double Size, Colour Colour, bool IsBold = false)
{
    private const string Ellipsis = "…";

    public static Font Title { get; } = new(12.5, Colour.Ink, IsBold: true);

    public static Font Body { get; } = new(11, Colour.Ink);

    public static Font Small { get; } = new(10.5, Colour.Muted);

    public static Font Tiny { get; } = new(9.2, Colour.Ink);

    public Typeface Face => IsBold ? Typeface.Bold : Typeface.Regular;

    public double Width(string text)
    {
        var width = 0.0;
        foreach (var letter in text.EnumerateRunes())
            width += Face.Width(letter);
        return width * Size;
    }

    /// <summary>The room that the widest of the texts needs.</summary>
    public double Room(IEnumerable<string> texts, double most)
    {
        var widest = 0.0;
        foreach (var text in texts)
            widest = Math.Max(widest, Width(text));
        return Math.Min(most, Math.Ceiling(widest) + 1);
    }

    /// <summary>Cuts from the middle, since long names tend to differ at their ends.</summary>
    public string Fit(string text, double room)
    {
        if (Width(text) <= room)
            return text;
        Rune[] letters = [.. text.EnumerateRunes()];
        var left = room - Width(Ellipsis) - 0.1;
        var (head, tail) = (0, 0);
        while (head + tail < letters.Length)
        {
            left -= Size * Face.Width(letters[head <= tail ? head : letters.Length - 1 - tail]);
            if (left < 0)
                break;
            _ = head <= tail ? head++ : tail++;
        }

        return string.Concat(letters[..head]) + Ellipsis + string.Concat(letters[^tail..]);
    }
}
