using System.Text;

namespace MtlSi.Reporting.Drawing;

/// <summary>Writes canvases as the pages of a PDF 1.4 file, with no date and no id, so that equal drawings give equal bytes.</summary>
internal sealed class Pdf
{
    private const double PointsPerPixel = 0.75;
    private const double CircleHandle = 0.5523;
    private readonly List<byte[]> objects = [[], []]; // The catalogue and the page tree are filled in last.
    private readonly StringBuilder content = new();
    private readonly StringBuilder images = new();

    public static byte[] Of(Canvas[] pages) => new Pdf().Write(pages);

    /// <summary>PDF has no exponent notation.</summary>
    public static string Number(double value) => (Math.Round(value, 3) + 0.0).ToString("0.###");

    private static string Rgb(Colour colour) => $"{Number(colour.R / 255.0)} {Number(colour.G / 255.0)} {Number(colour.B / 255.0)}";

    private static byte[] Ascii(string text) => Encoding.ASCII.GetBytes(text);

    private byte[] Write(Canvas[] pages)
    {
        var fonts = Add(Ascii(PdfText.Fonts));
        var kids = Array.ConvertAll(pages, page => $"{AddPage(page, fonts)} 0 R");
        objects[0] = Ascii("<< /Type /Catalog /Pages 2 0 R >>");
        objects[1] = Ascii($"<< /Type /Pages /Count {kids.Length} /Kids [{string.Join(' ', kids)}] >>");

        using var file = new MemoryStream();
        var table = new StringBuilder($"xref\n0 {objects.Count + 1}\n0000000000 65535 f \n");
        file.Write([.. "%PDF-1.4\n%"u8, 0xE2, 0xE3, 0xCF, 0xD3, (byte)'\n']);
        for (var i = 0; i < objects.Count; i++)
        {
            table.Append($"{file.Position:D10} 00000 n \n");
            file.Write([.. Ascii($"{i + 1} 0 obj\n"), .. objects[i], .. "\nendobj\n"u8]);
        }

        file.Write(Ascii($"{table}trailer\n<< /Size {objects.Count + 1} /Root 1 0 R >>\nstartxref\n{file.Position}\n%%EOF\n"));
        return file.ToArray();
    }

    private int AddPage(Canvas page, int fonts)
    {
        var (width, height) = (Number(page.Width * PointsPerPixel), Number(page.Height * PointsPerPixel));
        content.Clear().Append($"{PointsPerPixel} 0 0 -{PointsPerPixel} 0 {height} cm 1 j\n");
        images.Clear();
        Draw(page);
        var stream = AddStream("", Png.Deflate(Ascii(content.ToString())));
        return Add(Ascii(
            $"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {width} {height}] /Contents {stream} 0 R "
            + $"/Resources << /Font {fonts} 0 R /XObject << {images}>> >> >>"));
    }

    private void Draw(Canvas canvas)
    {
        foreach (var shape in canvas.Shapes)
        {
            content.Append("q ");
            switch (shape)
            {
                case Polyline line: Draw(line); break;
                case Dot dot: Draw(dot); break;
                case Label label: content.Append(Rgb(label.Font.Colour)).Append(" rg ").Append(PdfText.Show(label)); break;
                case Raster raster: Draw(raster); break;
                case Inset inset:
                    content.Append($"1 0 0 1 {Number(inset.X)} {Number(inset.Y)} cm\n");
                    Draw(inset.Canvas);
                    break;
            }

            content.Append(" Q\n");
        }
    }

    private void Draw(Polyline line)
    {
        if (line.Stroke is { } stroke)
            content.Append($"{Rgb(stroke)} RG {Number(line.Width)} w {(line.IsDashed ? "[4 3] 0 d " : "")}");
        if (line.Fill is { } fill)
            content.Append($"{Rgb(fill)} rg ");
        for (var i = 0; i < line.Points.Length; i += 2)
            content.Append($"{Number(line.Points[i])} {Number(line.Points[i + 1])} {(i == 0 ? "m" : "l")} ");
        content.Append(line.Fill is null ? 'S' : line.Stroke is null ? 'f' : 'b');
    }

    private void Draw(Dot dot)
    {
        var (r, h) = (Number(dot.Radius), Number(dot.Radius * CircleHandle));
        content.Append($"{Rgb(dot.Stroke)} RG {Rgb(dot.Fill)} rg 1 0 0 1 {Number(dot.X)} {Number(dot.Y)} cm {r} 0 m ");
        content.Append($"{r} {h} {h} {r} 0 {r} c -{h} {r} -{r} {h} -{r} 0 c -{r} -{h} -{h} -{r} 0 -{r} c {h} -{r} {r} -{h} {r} 0 c b");
    }

    private void Draw(Raster raster)
    {
        var image = AddStream(
            $"/Type /XObject /Subtype /Image /Width {raster.Pixels} /Height {raster.Pixels} /BitsPerComponent 8 "
            + $"/ColorSpace [/Indexed /DeviceRGB {raster.Palette.Length - 1} <{Convert.ToHexString(Png.Palette(raster))}>] "
            + $"/DecodeParms << /Predictor 15 /Columns {raster.Pixels} >>",
            Png.Scanlines(raster));
        images.Append($"/I{image} {image} 0 R ");
        content.Append(
            $"{Number(raster.Size)} 0 0 -{Number(raster.Size)} {Number(raster.X)} {Number(raster.Y + raster.Size)} cm /I{image} Do");
    }

    private int AddStream(string entries, byte[] deflated) =>
        Add([.. Ascii($"<< {entries} /Filter /FlateDecode /Length {deflated.Length} >>\nstream\n"), .. deflated, .. "\nendstream"u8]);

    private int Add(byte[] body)
    {
        objects.Add(body);
        return objects.Count;
    }
}
