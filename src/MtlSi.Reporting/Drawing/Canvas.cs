namespace MtlSi.Reporting.Drawing;

/// <summary>A drawing, made once and then written as SVG or as PDF.</summary>
internal sealed class Canvas(double width, double height, string description = "")
{
    /// <summary>The height that <see cref="Heading"/> takes.</summary>
    public const double HeadingHeight = 26;

    /// <summary>Where text on the left edge starts. In some fonts a J reaches back past its start.</summary>
    public const double Indent = 1.5;

    public double Width => width;

    public double Height => height;

    /// <summary>What a screen reader says.</summary>
    public string Description => description;

    /// <summary>Whether the page keeps this panel folded away until it is asked for.</summary>
    public bool IsFolded { get; set; }

    public List<Shape> Shapes { get; } = [];

    /// <summary>A canvas with a title on the left and a remark on the right.</summary>
    public static Canvas Panel(double width, double height, string title, string remark = "")
    {
        var canvas = new Canvas(width, height, remark.Length > 0 ? $"{title}: {remark}" : title);
        canvas.Heading(title, remark);
        return canvas;
    }

    public void Line(
        double x0, double y0, double x1, double y1, Colour colour, double thickness = 1, bool isDashed = false) =>
        Shapes.Add(new Polyline([x0, y0, x1, y1], colour, null, thickness, isDashed));

    public void Curve(double[] points, Colour colour, double thickness = 1.5, bool isDashed = false)
    {
        if (points.Length >= 4)
            Shapes.Add(new Polyline(points, colour, null, thickness, isDashed));
    }

    public void Polygon(double[] points, Colour fill) => Shapes.Add(new Polyline(points, null, fill, 0, false));

    public void Box(double x, double y, double w, double h, Colour fill, Colour? stroke = null, string? tip = null) =>
        Shapes.Add(new Polyline([x, y, x + w, y, x + w, y + h, x, y + h], stroke, fill, 1, false) { Tip = tip });

    public void Dot(double x, double y, double radius, Colour colour, Colour? fill = null, string? tip = null) =>
        Shapes.Add(new Dot(x, y, radius, colour, fill ?? colour) { Tip = tip });

    /// <summary>Draws text, shortened in the middle where it is wider than <paramref name="room"/>.</summary>
    public void Text(double x, double y, string text, Font font, Anchor anchor = Anchor.Start, double room = 1e6,
        bool isUpright = false)
    {
        var shown = font.Fit(text, room);
        if (shown.Length > 0)
            Shapes.Add(new Label(x, y, shown, font, anchor, isUpright) { Tip = shown == text ? null : text });
    }

    private void Heading(string title, string remark)
    {
        Text(Indent, 9, title, Font.Title, room: width - Font.Small.Width(remark) - 10);
        Text(width, 9.5, remark, Font.Small, Anchor.End);
        Line(0, 19.5, width, 19.5, Colour.Rule);
    }
}
