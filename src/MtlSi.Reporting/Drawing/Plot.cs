namespace MtlSi.Reporting.Drawing;

/// <summary>The height of a plot's rows, and the pixels kept free on their right.</summary>
internal sealed record RowLayout(double Height, double Spare = 4)
{
    public double Width { get; init; } = Plot.PanelWidth;

    /// <summary>Set where the rows of several panels must be told apart.</summary>
    public ShortNames? Names { get; init; }

    /// <summary>The space above the first row, for the heads of columns.</summary>
    public double Headroom { get; init; }
}

/// <summary>A panel with a horizontal axis, and either a vertical one or named rows.</summary>
internal sealed class Plot
{
    /// <summary>The usual width of a panel: one fits a phone, two a printed page, three a desktop.</summary>
    public const double PanelWidth = 340;

    private const double AxisHeight = 38;
    private readonly Axis horizontal;
    private readonly Axis? vertical;
    private readonly double rowHeight;

    /// <summary>A plot of y against x.</summary>
    public Plot(string title, string remark, Axis x, Axis y, double width = PanelWidth, double height = 230)
    {
        (horizontal, vertical, Canvas) = (x, y, Canvas.Panel(width, height, title, remark));
        Left = Font.Small.Room(y.Labels, 60) + 24;
        Right = width - 4;
        Top = Canvas.HeadingHeight + 4;
        Bottom = height - AxisHeight;
        for (var i = 0; i < y.Ticks.Length; i++)
        {
            Canvas.Line(Left, Y(y.Ticks[i]), Right, Y(y.Ticks[i]), Colour.Grid);
            Canvas.Text(Left - 5, Y(y.Ticks[i]), y.Labels[i], Font.Small, Anchor.End);
        }

        Canvas.Text(7, (Top + Bottom) / 2, y.Title, Font.Small, Anchor.Middle, Bottom - Top + 16, isUpright: true);
        DrawHorizontalAxis();
    }

    /// <summary>A plot with a row for each name.</summary>
    public Plot(string title, string remark, Axis x, string[] rows, RowLayout layout)
    {
        (horizontal, rowHeight) = (x, layout.Height);
        var names = layout.Names ?? new(rows, Font.Body, 0.45 * layout.Width);
        (Left, Right) = (names.Room + 10, layout.Width - layout.Spare);
        Top = Canvas.HeadingHeight + layout.Headroom;
        Bottom = Top + (rows.Length * rowHeight) + 2;
        Canvas = Canvas.Panel(layout.Width, Bottom + AxisHeight, title, remark);
        foreach (var tick in x.Ticks)
            Canvas.Line(X(tick), Top, X(tick), Bottom, Colour.Grid);
        for (var i = 0; i < rows.Length; i++)
            names.Draw(Canvas, Canvas.Indent, Row(i), rows[i]);
        DrawHorizontalAxis();
    }

    public Canvas Canvas { get; }

    public double Left { get; }

    public double Right { get; }

    public double Top { get; }

    public double Bottom { get; }

    public double X(double value) => Left + horizontal.Share(value) * (Right - Left);

    public double Y(double value) => Bottom - vertical!.Share(value) * (Bottom - Top);

    public double Row(int index) => Top + (index + 0.5) * rowHeight;

    public void MarkX(double value, bool isDashed = false) =>
        Canvas.Line(X(value), Top, X(value), Bottom, Colour.Muted, 1, isDashed);

    public void MarkY(double value, bool isDashed = false) =>
        Canvas.Line(Left, Y(value), Right, Y(value), Colour.Muted, 1, isDashed);

    /// <summary>Joins the points, with a gap at each one that does not exist.</summary>
    public void Curve(double[] x, double[] y, Colour colour, double thickness = 1.5, bool isDashed = false)
    {
        var run = new List<double>();
        for (var i = 0; i <= x.Length; i++)
        {
            if (i < x.Length && double.IsFinite(y[i]))
            {
                run.Add(X(x[i]));
                run.Add(Y(y[i]));
                continue;
            }

            Canvas.Curve([.. run], colour, thickness, isDashed);
            run.Clear();
        }
    }

    /// <summary>The line y = x, where both axes reach it.</summary>
    public void Diagonal()
    {
        var (low, high) = (Math.Max(horizontal.Low, vertical!.Low), Math.Min(horizontal.High, vertical.High));
        if (low < high)
            Canvas.Line(X(low), Y(low), X(high), Y(high), Colour.Grey, 1, isDashed: true);
    }

    private void DrawHorizontalAxis()
    {
        Canvas.Line(Left, Bottom, Right, Bottom, Colour.Grey);
        var taken = double.NegativeInfinity;
        for (var i = 0; i < horizontal.Ticks.Length; i++)
        {
            var (x, half) = (X(horizontal.Ticks[i]), Font.Small.Width(horizontal.Labels[i]) / 2);
            Canvas.Line(x, Bottom, x, Bottom + 3, Colour.Grey);
            var centre = Math.Min(x, Canvas.Width - half);
            if (centre - half < taken + 5)
                continue;
            Canvas.Text(centre, Bottom + 12, horizontal.Labels[i], Font.Small, Anchor.Middle);
            taken = centre + half;
        }

        var halfTitle = Math.Min(Font.Small.Width(horizontal.Title), Canvas.Width) / 2;
        var middle = Math.Clamp((Left + Right) / 2, halfTitle, Canvas.Width - halfTitle);
        Canvas.Text(middle, Bottom + 28, horizontal.Title, Font.Small, Anchor.Middle, Canvas.Width);
    }
}
