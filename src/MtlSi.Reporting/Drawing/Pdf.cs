using System.Text;
using MtlSi.Reporting.Templating;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.Pdf;

namespace MtlSi.Reporting.Drawing;

/// <summary>Writes canvases as the pages of a PDF file with embedded fonts.</summary>
internal static class Pdf
{
    private const double PointsPerPixel = 0.75;

    // PDFsharp keeps its fonts in statics.
    private static readonly Lock OneAtATime = new();

    public static byte[] Of(Canvas[] pages)
    {
        using var file = new MemoryStream();
        lock (OneAtATime)
        {
            GlobalFontSettings.FontResolver ??= new Fonts();
            using var document = new PdfDocument();
            document.Info.Title = pages[0].Description;
            document.Info.Creator = "MtlSi";
            document.Info.CreationDate = DateTime.UnixEpoch;
            document.Options.CompressContentStreams = true;
            foreach (var page in pages)
                Add(document, page);
            document.Save(file);
        }

        return PdfIdentity.Fixed(file.ToArray());
    }

    private static void Add(PdfDocument document, Canvas canvas)
    {
        var page = document.AddPage();
        page.Width = XUnit.FromPoint(canvas.Width * PointsPerPixel);
        page.Height = XUnit.FromPoint(canvas.Height * PointsPerPixel);
        using var graphics = XGraphics.FromPdfPage(page);
        graphics.ScaleTransform(PointsPerPixel);
        Draw(graphics, canvas);
    }

    private static void Draw(XGraphics graphics, Canvas canvas)
    {
        foreach (var shape in canvas.Shapes)
        {
            switch (shape)
            {
                case Polyline line:
                    Draw(graphics, line);
                    break;
                case Dot(var x, var y, var radius, var stroke, var fill):
                    graphics.DrawEllipse(Pen(stroke, 1), Brush(fill), x - radius, y - radius, 2 * radius, 2 * radius);
                    break;
                case Label label:
                    Draw(graphics, label);
                    break;
                case Raster raster:
                    Draw(graphics, raster);
                    break;
                case Inset inset:
                    graphics.Save();
                    graphics.TranslateTransform(inset.X, inset.Y);
                    Draw(graphics, inset.Canvas);
                    graphics.Restore();
                    break;
            }
        }
    }

    private static void Draw(XGraphics graphics, Polyline line)
    {
        XPoint[] points = [.. line.Points.Chunk(2).Select(point => new XPoint(point[0], point[1]))];
        var pen = line.Stroke is { } stroke ? Pen(stroke, line.Width) : null;
        if (line.IsDashed && pen is not null)
            pen.DashPattern = [4 / line.Width, 3 / line.Width];
        if (line.Fill is { } fill)
            graphics.DrawPolygon(pen, Brush(fill), points, XFillMode.Winding);
        else
            graphics.DrawLines(pen!, points);
    }

    // A letter that the font lacks is spelt as its code point, squeezed into the room that the letter had.
    private static void Draw(XGraphics graphics, Label label)
    {
        var font = label.Font;
        string Spelt(Rune letter) => Rune.IsControl(letter) ? " "
            : font.Face.Glyph(letter) == Typeface.NoGlyph ? Escape.CodePoint(letter)
            : letter.ToString();
        var text = string.Concat(label.Text.EnumerateRunes().Select(Spelt));
        if (!(font.Width(text) > 0))
            return;

        graphics.Save();
        graphics.TranslateTransform(label.X, label.Y);
        graphics.RotateTransform(label.IsUpright ? -90 : 0);
        graphics.TranslateTransform(-label.Width * (int)label.Anchor / 2, label.BaselineDrop);
        graphics.ScaleTransform(Math.Clamp(label.Width / font.Width(text), 0.01, 1), 1);
        var face = new XFont(font.Face.Name, font.Size, XFontStyleEx.Regular, new(PdfFontEncoding.Unicode));
        graphics.DrawString(text, face, Brush(font.Colour), 0, 0);
        graphics.Restore();
    }

    private static void Draw(XGraphics graphics, Raster raster)
    {
        var png = Png.Of(raster);
        using var stream = new MemoryStream(png, 0, png.Length, writable: false, publiclyVisible: true);
        using var image = XImage.FromStream(stream);
        image.Interpolate = false;
        graphics.DrawImage(image, raster.X, raster.Y, raster.Size, raster.Size);
    }

    private static XPen Pen(Colour colour, double width) => new(Of(colour), width) { LineJoin = XLineJoin.Round };

    private static XSolidBrush Brush(Colour colour) => new(Of(colour));

    private static XColor Of(Colour colour) => XColor.FromArgb(colour.R, colour.G, colour.B);

    private sealed class Fonts : IFontResolver
    {
        public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new(familyName);

        public byte[] GetFont(string faceName) =>
            (faceName == Typeface.Bold.Name ? Typeface.Bold : Typeface.Regular).Bytes;
    }
}
