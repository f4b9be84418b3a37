using MtlSi.Reporting.Drawing;

namespace MtlSi.Reporting.Figures;

internal static class Panels
{
    /// <summary>The width of a panel of which a printed page takes three.</summary>
    public const double SmallWidth = 224;

    /// <summary>How many of many tasks get a panel of their own.</summary>
    public const int Few = 6;

    /// <summary>A panel that says why it has nothing to show.</summary>
    public static Canvas Note(double width, string title, string text)
    {
        var panel = Canvas.Panel(width, 56, title);
        panel.Text(0, 38, text, Font.Small, room: width);
        return panel;
    }

    /// <summary>Folds away all but the first panels, where that hides more than a couple.</summary>
    public static Canvas[] Folded(this IEnumerable<Canvas> panels, int shown = 6)
    {
        var all = panels.ToArray();
        for (var i = shown; i < all.Length && all.Length > shown + 2; i++)
            all[i].IsFolded = true;
        return all;
    }

    /// <summary>Cuts a list into the fewest runs of at most <paramref name="most"/>, as even as they can be.</summary>
    public static T[][] InRuns<T>(this T[] items, int most)
    {
        var count = (items.Length + most - 1) / most;
        return count == 0 ? [] : [.. items.Chunk((items.Length + count - 1) / count)];
    }
}
