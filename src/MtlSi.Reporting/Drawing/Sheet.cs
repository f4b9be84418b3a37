namespace MtlSi.Reporting.Drawing;

/// <summary>Lays a figure's keys and panels out on pages, as a browser would wrap them.</summary>
internal static class Sheet
{
    /// <summary>The width that is printed as one text width.</summary>
    public const double Width = 720;

    /// <summary>The height that leaves room for a caption on a printed page.</summary>
    public const double PageHeight = 900;

    private const double Gap = 24;
    private const double Margin = 3;

    public static Canvas[] Pages(Canvas[] keys, Canvas[] panels, double pageHeight, string description)
    {
        var (pages, legend) = (new List<Canvas>(), Rows(keys));
        var rows = new Queue<List<Canvas>>(Rows(panels));
        while (rows.Count > 0)
        {
            var (placed, y) = (new List<Inset>(), Margin);
            foreach (var row in legend)
                y = Place(row, y, placed) + 4;
            y += legend.Count > 0 ? 8 : 0;
            do
            {
                y = Place(rows.Dequeue(), y, placed) + Gap / 2;
            }
            while (rows.Count > 0 && y + HeightOf(rows.Peek()) <= pageHeight);

            var page = new Canvas(
                placed.Max(inset => inset.X + inset.Canvas.Width) + Margin, y - Gap / 2 + Margin, description);
            page.Shapes.AddRange(placed);
            pages.Add(page);
        }

        return [.. pages];
    }

    private static List<List<Canvas>> Rows(Canvas[] items)
    {
        var (rows, x) = (new List<List<Canvas>>(), double.PositiveInfinity);
        foreach (var item in items)
        {
            if (x + item.Width > Width)
            {
                rows.Add([]);
                x = 0;
            }

            rows[^1].Add(item);
            x += item.Width + Gap;
        }

        return rows;
    }

    private static double Place(List<Canvas> row, double y, List<Inset> placed)
    {
        var x = Margin;
        foreach (var item in row)
        {
            placed.Add(new(x, y, item));
            x += item.Width + Gap;
        }

        return y + HeightOf(row);
    }

    private static double HeightOf(List<Canvas> row) => row.Max(item => item.Height);
}
