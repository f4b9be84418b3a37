namespace MtlSi.Reporting.Drawing;

/// <summary>A mark on a canvas. Lengths are CSS pixels, and y grows downwards.</summary>
internal abstract record Shape
{
    /// <summary>Shown on hovering, where the format can.</summary>
    public string? Tip { get; init; }
}

/// <summary>Straight segments through x0, y0, x1, y1, …; closed where it has a fill.</summary>
internal sealed record Polyline(double[] Points, Colour? Stroke, Colour? Fill, double Width, bool IsDashed) : Shape;

internal sealed record Dot(double X, double Y, double Radius, Colour Stroke, Colour Fill) : Shape;

/// <summary>One line of text whose middle height is at the point. An upright one reads from bottom to top.</summary>
internal sealed record Label(double X, double Y, string Text, Font Font, Anchor Anchor, bool IsUpright) : Shape
{
    /// <summary>From the middle of the lower-case and capital letters down to the baseline.</summary>
    public double BaselineDrop => 0.35 * Font.Size;

    public double Width => Font.Width(Text);

    /// <summary>Whether it names a row or a column, and so must differ from the others that do.</summary>
    public bool IsName { get; init; }
}

/// <summary>
/// A square image of <paramref name="Pixels"/> a side, as indices into <paramref name="Palette"/>, row by row from the
/// top.
/// </summary>
internal sealed record Raster(double X, double Y, double Size, int Pixels, byte[] Indices, Colour[] Palette) : Shape;

/// <summary>A finished canvas placed on another.</summary>
internal sealed record Inset(double X, double Y, Canvas Canvas) : Shape;

internal enum Anchor
{
    Start,
    Middle,
    End,
}
