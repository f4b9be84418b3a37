using System.Text;
using MtlSi.Reporting.Templating;

namespace MtlSi.Reporting.Drawing;

/// <summary>
/// Writes a canvas as SVG. It uses no ids, so that any number can share a page. A file carries its own font, and a page
/// gives one to all. Text states its width, so that it keeps its place in a viewer that uses another font.
/// </summary>
internal static class Svg
{
    public static string Of(Canvas canvas, bool isFile = false)
    {
        var (svg, size) = (new StringBuilder(), $"width=\"{Round(canvas.Width)}\" height=\"{Round(canvas.Height)}\"");
        svg.Append(
            isFile ? "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\"" : "<svg");
        svg.Append($" {size} viewBox=\"0 0 {Round(canvas.Width)} {Round(canvas.Height)}\" role=\"img\"");
        svg.Append($" aria-label=\"{Escape.Html(canvas.Description)}\"");
        svg.Append($" font-family=\"{WebFonts.Family},Inter,Helvetica,Arial,sans-serif\"");
        svg.Append(" text-rendering=\"geometricPrecision\" fill=\"none\" stroke-linejoin=\"round\">");
        if (isFile)
            svg.Append($"<style>{WebFonts.Rules([canvas])}</style><rect {size} fill=\"#fff\"/>");
        Write(svg, canvas);
        return svg.Append(isFile ? "</svg>\n" : "</svg>").ToString();
    }

    private static void Write(StringBuilder svg, Canvas canvas)
    {
        foreach (var shape in canvas.Shapes)
        {
            switch (shape)
            {
                case Polyline line:
                    Write(svg, line);
                    break;
                case Dot dot:
                    svg.Append("<circle cx=\"").Append(Round(dot.X)).Append("\" cy=\"").Append(Round(dot.Y));
                    svg.Append("\" r=\"").Append(Round(dot.Radius)).Append('"');
                    Paint(svg, dot.Stroke, dot.Fill);
                    End(svg, "circle", dot.Tip);
                    break;
                case Label label:
                    Write(svg, label);
                    break;
                case Raster raster:
                    svg.Append(
                        $"<image x=\"{Round(raster.X)}\" y=\"{Round(raster.Y)}\" width=\"{Round(raster.Size)}\"");
                    svg.Append($" height=\"{Round(raster.Size)}\" xlink:href=\"data:image/png;base64,");
                    svg.Append(Convert.ToBase64String(Png.Of(raster))).Append("\"/>");
                    break;
                case Inset inset:
                    svg.Append($"\n<g transform=\"translate({Round(inset.X)} {Round(inset.Y)})\">");
                    Write(svg, inset.Canvas);
                    svg.Append("</g>");
                    break;
            }
        }
    }

    private static void Write(StringBuilder svg, Polyline line)
    {
        svg.Append("<path d=\"M");
        for (var i = 0; i < line.Points.Length; i++)
            svg.Append(i == 0 ? "" : " ").Append(Round(line.Points[i]));
        svg.Append(line.Fill is null ? "\"" : "z\"");
        Paint(svg, line.Stroke, line.Fill);
        if (line.Stroke is not null && line.Width != 1)
            svg.Append(" stroke-width=\"").Append(Round(line.Width)).Append('"');
        svg.Append(line.IsDashed ? " stroke-dasharray=\"4 3\"" : "");
        End(svg, "path", line.Tip);
    }

    private static void Write(StringBuilder svg, Label label)
    {
        if (label.IsUpright)
            svg.Append(
                $"<text transform=\"translate({Round(label.X + label.BaselineDrop)} {Round(label.Y)}) rotate(-90)\"");
        else
            svg.Append("<text x=\"").Append(Round(label.X)).Append("\" y=\"")
                .Append(Round(label.Y + label.BaselineDrop)).Append('"');
        svg.Append(" font-size=\"").Append(Round(label.Font.Size))
            .Append(label.Font.IsBold ? "\" font-weight=\"bold\"" : "\"");
        if (label.Anchor != Anchor.Start)
            svg.Append(label.Anchor == Anchor.Middle ? " text-anchor=\"middle\"" : " text-anchor=\"end\"");
        svg.Append(" textLength=\"").Append(Round(label.Width)).Append("\" lengthAdjust=\"spacingAndGlyphs\"");
        svg.Append(label.IsName ? " class=\"name\"" : "");
        Paint(svg, null, label.Font.Colour);
        End(svg, "text", label.Tip, label.Text);
    }

    private static void Paint(StringBuilder svg, Colour? stroke, Colour? fill)
    {
        if (stroke is { } outline)
            svg.Append(" stroke=\"").Append(outline.ToString()).Append('"');
        if (fill is { } inside)
            svg.Append(" fill=\"").Append(inside.ToString()).Append('"');
    }

    private static void End(StringBuilder svg, string element, string? tip, string text = "")
    {
        if (tip is null && text.Length == 0)
        {
            svg.Append("/>");
            return;
        }

        svg.Append('>').Append(Escape.Html(text));
        if (tip is not null)
            svg.Append("<title>").Append(Escape.Html(tip)).Append("</title>");
        svg.Append("</").Append(element).Append('>');
    }

    private static double Round(double length) => Math.Round(length, 1) + 0.0;
}
