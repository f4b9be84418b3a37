using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;

namespace MtlSi.Reporting.Figures;

/// <summary>The entries of legends.</summary>
internal static class Keys
{
    /// <summary>The height of the middle of a key's sample, which runs from x = 0 to 20.</summary>
    public const double Middle = 8;

    public static Canvas Of(string text, Action<Canvas> drawSample)
    {
        var room = Font.Body.Room([text], Plot.PanelWidth - 26);
        var key = new Canvas(26 + room, 2 * Middle, text);
        drawSample(key);
        key.Text(26, Middle, text, Font.Body, room: room);
        return key;
    }

    public static Canvas Line(
        string text, Colour colour, double thickness, double radius, Colour? fill = null, bool isDashed = false) =>
        Of(text, key =>
        {
            key.Line(0, Middle, 20, Middle, colour, thickness, isDashed);
            if (radius > 0)
                key.Dot(10, Middle, radius, colour, fill);
        });

    public static Canvas Swatch(string text, Colour fill) => Of(text, key => key.Box(6, 1, 14, 14, fill));

    /// <summary>
    /// A colour bar from <paramref name="low"/> to <paramref name="high"/>, labelled at the given values.
    /// </summary>
    public static Canvas Scale(
        string title, double low, double high, Func<double, Colour> colour, params double[] ticks)
    {
        const int Steps = 48;
        const double Left = 14, Width = 192;
        var key =
            new Canvas(Math.Max(Width + 2 * Left, Left + Font.Body.Room([title], Plot.PanelWidth - Left)), 44, title);
        key.Text(Left, 7, title, Font.Body, room: key.Width - Left);
        for (var i = 0; i < Steps; i++)
        {
            // Each step runs under the next, so that no seam shows between them.
            var width = Width / Steps + (i < Steps - 1 ? 1 : 0);
            key.Box(Left + i * Width / Steps, 17, width, 10, colour(low + (i + 0.5) / Steps * (high - low)));
        }

        key.Curve([Left, 17, Left + Width, 17, Left + Width, 27, Left, 27, Left, 17], Colour.Rule, 0.6);
        foreach (var tick in ticks)
            key.Text(Left + (tick - low) / (high - low) * Width, 36, Numbers.Plain(tick), Font.Small, Anchor.Middle);
        return key;
    }
}
