using MtlSi.Reporting.Drawing;

namespace MtlSi.Reporting.Figures;

/// <summary>
/// A cell of a heat map: its colour, and the text shown where there is room.
/// </summary>
internal sealed record HeatCell(Colour Colour, string Text, string Tip)
{
    /// <summary>Whether it has a dot.</summary>
    public bool IsMarked { get; init; }
}

/// <summary>The lower triangle of a symmetric matrix.</summary>
internal static class HeatMap
{
    private const int MostWithTips = 16;
    private const int MostNamed = 45;

    /// <param name="title">The panel's title.</param>
    /// <param name="remark">The remark beside it.</param>
    /// <param name="names">The names of the rows and columns.</param>
    /// <param name="hasDiagonal">Whether to draw the cells that pair a name with itself.</param>
    /// <param name="cellAt">The cell at a row and a column that is no greater; null leaves it empty.</param>
    /// <param name="isSmall">Whether to aim for three panels across a page.</param>
    public static Canvas Panel(
        string title, string remark, string[] names, bool hasDiagonal, Func<int, int, HeatCell?> cellAt,
        bool isSmall = false)
    {
        var skipped = hasDiagonal ? 0 : 1;
        if (names.Length > MostNamed)
            return Unnamed(title, remark, names, skipped, cellAt);
        var font = isSmall || names.Length > 12 ? Font.Tiny : Font.Small with { Colour = Colour.Ink };
        var labels = new ShortNames(names, font, 130);
        var (count, room) = (names.Length - skipped, labels.Room);
        var (left, top) = (room + 6, Canvas.HeadingHeight);
        var fitsSmall = isSmall && left + (count * 13) <= Panels.SmallWidth;
        var size = Math.Clamp(Math.Floor(((fitsSmall ? Panels.SmallWidth : Plot.PanelWidth) - left) / count), 11, 48);
        var isUpright = room > size - 3;
        var width = left + (count * size) <= Panels.SmallWidth
            ? Panels.SmallWidth
            : Math.Max(Plot.PanelWidth, left + (count * size));
        var canvas = Canvas.Panel(width, top + (count * size) + (isUpright ? room + 6 : 20), title, remark);
        for (var i = 0; i < count; i++)
        {
            labels.Draw(canvas, left - 6, top + (i + 0.5) * size, names[i + skipped], Anchor.End);
            canvas.Text(
                left + (i + 0.5) * size, top + count * size + (isUpright ? 5 : 10), labels[names[i]], font,
                isUpright ? Anchor.End : Anchor.Middle, isUpright: isUpright);
            for (var j = 0; j <= i; j++)
            {
                if (cellAt(i + skipped, j) is { } cell)
                    Draw(canvas, left + j * size, top + i * size, size, cell,
                        count <= MostWithTips ? $"{names[i + skipped]}, {names[j]}: {cell.Tip}" : null);
            }
        }

        return canvas;
    }

    // Too many cells to name or to draw one by one become an image, which keeps the file small.
    private static Canvas Unnamed(
        string title, string remark, string[] names, int skipped, Func<int, int, HeatCell?> cellAt)
    {
        var (side, palette) = (names.Length, new List<Colour> { Colour.White });
        var indices = new byte[side * side];
        for (var row = skipped; row < side; row++)
        {
            for (var column = 0; column <= row - skipped; column++)
            {
                // Five bits a channel leave far fewer than 256 colours along one scale.
                var colour = new Colour((cellAt(row, column)?.Colour ?? Colour.White).Rgb | 0x070707);
                if (!palette.Contains(colour))
                    palette.Add(colour);
                indices[row * side + column] = (byte)palette.IndexOf(colour);
            }
        }

        var canvas = Canvas.Panel(Plot.PanelWidth, Canvas.HeadingHeight + Plot.PanelWidth + 20, title, remark);
        canvas.Shapes.Add(new Raster(0, Canvas.HeadingHeight, Plot.PanelWidth, side, indices, [.. palette]));
        canvas.Text(Plot.PanelWidth / 2, canvas.Height - 9, $"In order, from {names[0]} to {names[^1]}", Font.Small,
            Anchor.Middle,
            Plot.PanelWidth);
        return canvas;
    }

    private static void Draw(Canvas canvas, double x, double y, double size, HeatCell cell, string? tip)
    {
        var ink = cell.Colour.IsDark ? Colour.White : Colour.Ink;
        canvas.Box(x + 0.5, y + 0.5, size - 1, size - 1, cell.Colour, Colour.Grid, tip);
        if (cell.IsMarked)
            canvas.Dot(x + (size / 2), y + (size / 2), Math.Min(3, size / 7), ink, tip: tip);
        if (size >= 28)
            canvas.Text(x + size / 2, y + size / 2, cell.Text,
                (size >= 36 ? Font.Small : Font.Tiny) with { Colour = ink }, Anchor.Middle);
    }
}
