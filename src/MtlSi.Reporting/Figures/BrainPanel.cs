using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>The strongest edges of a map, projected on three orthogonal planes.</summary>
internal static class BrainPanel
{
    public const double Width = 630;
    private const double ViewHeight = 212;
    private const double Gap = 30;
    private const int X = 0, Y = 1, Z = 2;

    private static View[] OfBrain =>
    [
        new(Y, Z, "P", "A", BrainOutline.Side),
        new(X, Z, "L", "R", BrainOutline.Back),
        new(X, Y, "L", "R", BrainOutline.Top),
    ];

    private static View[] OfAnything =>
        [new(Y, Z, "y, z", "", []), new(X, Z, "x, z", "", []), new(X, Y, "x, y", "", [])];

    public static Canvas Draw(string title, string remark, ConnectomeMap map, StrongEdge[] edges)
    {
        var points = map.Coordinates!;
        var isBrain = BrainOutline.Holds(points);
        View[] views = isBrain ? OfBrain : OfAnything;
        double[] low = isBrain
            ? [-72, -106, -70]
            : [.. Arrays.Indices(3).Select(axis => points.Min(point => point[axis]))];
        double[] high = isBrain
            ? [72, 73, 82]
            : [.. Arrays.Indices(3).Select(axis => points.Max(point => point[axis]))];
        var longest = high.Zip(low, (to, from) => to - from).Max();
        double Extent(int axis) => Math.Max(high[axis] - low[axis], longest > 0 ? longest / 4 : 1);
        var scale = Math.Min(
            (Width - (3 * Gap)) / views.Sum(view => Extent(view.Across)), ViewHeight / Math.Max(Extent(Y), Extent(Z)));

        var canvas = Canvas.Panel(Width, Canvas.HeadingHeight + ViewHeight + 12, title, remark);
        var left = Gap / 2;
        foreach (var view in views)
        {
            var width = scale * Extent(view.Across);
            var originX = left + (width / 2) - (scale * (low[view.Across] + high[view.Across]) / 2);
            var originY = Canvas.HeadingHeight + 5 + (ViewHeight / 2) + (scale * (low[view.Up] + high[view.Up]) / 2);
            Draw(canvas, view, map, edges, (across, up) => [originX + (scale * across), originY - (scale * up)]);
            canvas.Text(left, Canvas.HeadingHeight + 8, view.LeftEnd, Font.Small);
            canvas.Text(left + width, Canvas.HeadingHeight + 8, view.RightEnd, Font.Small, Anchor.End);
            left += width + Gap;
        }

        return canvas;
    }

    private static void Draw(
        Canvas canvas, View view, ConnectomeMap map, StrongEdge[] edges, Func<double, double, double[]> place)
    {
        foreach (var outline in view.Outlines)
        {
            double[] points = [.. outline.Chunk(2).SelectMany(point => place(point[0], point[1]))];
            canvas.Shapes.Add(new Polyline(points, Colour.Grey, Colour.Wash, 1, IsDashed: false));
        }

        var places = Array.ConvertAll(map.Coordinates!, point => place(point[view.Across], point[view.Up]));
        foreach (var edge in edges)
            canvas.Shapes.Add(StrongEdges.Line(map, edge, [.. places[edge.RegionA], .. places[edge.RegionB]]));

        var colours = StrongEdges.RegionColours(map);
        var ends = edges.SelectMany(edge => new[] { edge.RegionA, edge.RegionB });
        foreach (var (region, degree) in ends.CountBy(end => end))
        {
            var radius = 2 + (1.15 * Math.Sqrt(Math.Min(degree, 16)));
            canvas.Dot(
                places[region][0], places[region][1], radius, Colour.White, colours[region], map.Regions[region]);
        }
    }

    private sealed record View(int Across, int Up, string LeftEnd, string RightEnd, double[][] Outlines);
}
