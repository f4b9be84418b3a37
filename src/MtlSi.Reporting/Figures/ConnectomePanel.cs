using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>One task's map as a matrix of regions, sorted by network.</summary>
internal static class ConnectomePanel
{
    private const int Shades = 12;
    private const int FewestPixels = 400;
    private const double LabelHeight = 10;

    /// <summary>
    /// The map in standard deviations over its edges, blank under the threshold; all 0 for a map that does not vary.
    /// </summary>
    public static double[] Thresholded(double[] estimates, double threshold)
    {
        var (sum, squares) = (0.0, 0.0);
        foreach (var estimate in estimates)
            sum += estimate;
        foreach (var estimate in estimates)
            squares += (estimate - sum / estimates.Length) * (estimate - sum / estimates.Length);
        var (sd, scores) = (Math.Sqrt(squares / estimates.Length), new double[estimates.Length]);
        for (var e = 0; e < scores.Length && sd > 0; e++)
            scores[e] = Math.Abs(estimates[e] / sd) >= threshold ? estimates[e] / sd : 0;
        return scores;
    }

    /// <summary>
    /// The regions in the order drawn: networks as they first appear, and the file's order within each.
    /// </summary>
    public static IGrouping<string, int>[] Networks(ConnectomeMap map) =>
        [.. Enumerable.Range(0, map.Regions.Length).GroupBy(region => map.Networks?[region] ?? "")];

    public static Canvas Draw(string title, ConnectomeMap map, double[] scores, double limit, string caution = "")
    {
        var (networks, count) = (Networks(map), map.Regions.Length);
        var labelled = map.Networks is null && count <= 24
            ? [.. Enumerable.Range(0, count).GroupBy(region => map.Regions[region])]
            : networks;
        var room = Font.Tiny.Room(labelled.Select(network => network.Key), 100);
        var (left, top) = (labelled.Length == 1 && map.Networks is null ? 24 : room + 12, Canvas.HeadingHeight);
        var (size, shown) = (Plot.PanelWidth - left - 1, scores.Length - scores.AsSpan().Count(0.0));
        var remark = caution.Length > 0 ? caution : $"{shown:N0} of {scores.Length:N0} edges shown";
        var canvas = Canvas.Panel(Plot.PanelWidth, top + size + left, title, remark);
        canvas.Shapes.Add(Image(map, networks, scores, limit, left, top, size));
        if (labelled.Length == 1 && map.Networks is null)
            NumberRegions(canvas, count, left, top, size);
        else
            NameNetworks(canvas, labelled, count, room, left, size);
        canvas.Curve(
            [left, top, left + size, top, left + size, top + size, left, top + size, left, top], Colour.Muted, 0.6);
        return canvas;
    }

    private static Raster Image(
        ConnectomeMap map, IGrouping<string, int>[] networks, double[] scores, double limit, double x,
        double y, double size)
    {
        var (position, next) = (new int[map.Regions.Length], 0);
        foreach (var region in networks.SelectMany(network => network))
            position[region] = next++;

        // Viewers blur a small image when they enlarge it, so each edge is a square of several pixels.
        var zoom = (FewestPixels + position.Length - 1) / position.Length;
        var pixels = position.Length * zoom;
        var indices = new byte[pixels * pixels];
        Array.Fill(indices, (byte)Shades);
        for (var e = 0; e < scores.Length; e++)
        {
            var (a, b) = (position[map.RegionA[e]] * zoom, position[map.RegionB[e]] * zoom);
            var shade = (byte)(Shades + Math.Round(Math.Clamp(scores[e] / limit, -1, 1) * Shades));
            for (var line = 0; line < zoom && shade != Shades; line++)
            {
                indices.AsSpan((a + line) * pixels + b, zoom).Fill(shade);
                indices.AsSpan((b + line) * pixels + a, zoom).Fill(shade);
            }
        }

        var palette = new Colour[2 * Shades + 1];
        for (var i = 0; i < palette.Length; i++)
            palette[i] = Colour.Diverging((i - Shades) / (double)Shades);
        return new(x, y, size, pixels, indices, palette);
    }

    private static void NumberRegions(Canvas canvas, int count, double left, double top, double size)
    {
        var axis = Axis.Linear("", [1, count], margin: 0).Whole();
        for (var i = 0; i < axis.Ticks.Length; i++)
        {
            var at = (axis.Ticks[i] - 0.5) / count * size;
            canvas.Text(left - 3, top + at, axis.Labels[i], Font.Tiny, Anchor.End);
            canvas.Text(
                Math.Min(left + at, canvas.Width - 9), top + size + 7, axis.Labels[i], Font.Tiny, Anchor.Middle);
        }

        canvas.Text(left + size / 2, top + size + 18, "Region", Font.Tiny, Anchor.Middle);
    }

    private static void NameNetworks(
        Canvas canvas, IGrouping<string, int>[] networks, int count, double room, double left, double size)
    {
        var (top, start, centres) = (Canvas.HeadingHeight, 0.0, new double[networks.Length]);
        for (var i = 0; i < networks.Length; i++)
        {
            var width = size * networks[i].Count() / count;
            (centres[i], start) = (start + width / 2, start + width);
            canvas.Line(left, top + start, left + size, top + start, Colour.Grey, 0.5);
            canvas.Line(left + start, top, left + start, top + size, Colour.Grey, 0.5);
        }

        var height = Math.Min(LabelHeight, size / networks.Length);
        var places = Spacing.Apart(centres, height, size);
        var font = Font.Tiny with { Size = Font.Tiny.Size * height / LabelHeight };
        var names = new ShortNames(networks.Select(network => network.Key), font, room);
        for (var i = 0; i < networks.Length; i++)
        {
            names.Draw(canvas, left - 10, top + places[i], networks[i].Key, Anchor.End);
            canvas.Line(left - 8, top + places[i], left, top + centres[i], Colour.Grey, 0.5);
            canvas.Text(left + places[i], top + size + 10, names[networks[i].Key], font, Anchor.End, isUpright: true);
            canvas.Line(left + places[i], top + size + 8, left + centres[i], top + size, Colour.Grey, 0.5);
        }
    }
}
