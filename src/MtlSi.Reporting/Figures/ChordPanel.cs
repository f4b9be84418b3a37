using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>The strongest edges of a map, between regions that stand in a circle by network.</summary>
internal sealed class ChordPanel
{
    private const double Width = 348;
    private const double Ring = 7;
    private const double LabelHeight = 11;
    private const double LabelGap = 9;
    private const int Steps = 14;
    private readonly ConnectomeMap map;
    private readonly ShortNames names;
    private readonly Sector[] sectors;

    // Clockwise from the top.
    private readonly double[] angles;
    private readonly double radius;
    private readonly double height;

    public ChordPanel(ConnectomeMap map)
    {
        this.map = map;
        var networks = ConnectomePanel.Networks(map);
        names = new(networks.Select(network => network.Key), Font.Tiny, 96);
        var gap = Math.Min(0.05, 1.0 / networks.Length);
        var step = (Math.Tau - (gap * networks.Length)) / map.Regions.Length;
        angles = new double[map.Regions.Length];
        sectors = new Sector[networks.Length];
        var angle = gap / 2;
        foreach (var (i, network) in networks.Index())
        {
            sectors[i] = new(network.Key, Colour.Category(i), angle, angle + (step * network.Count()));
            foreach (var (position, region) in network.Index())
                angles[region] = angle + ((position + 0.5) * step);
            angle = sectors[i].To + gap;
        }

        double Widest(Sector sector) =>
            ((Width / 2) - names.Font.Width(names[sector.Name]) - 3) / Math.Max(0.1, Math.Abs(Math.Sin(sector.Middle)));
        radius = Math.Min(132, sectors.Min(Widest)) - LabelGap;
        var fullestSide = sectors.CountBy(sector => sector.IsOnRight).Max(side => side.Value);
        height = Math.Max(2 * (radius + LabelGap + LabelHeight), fullestSide * LabelHeight);
    }

    public Canvas Draw(string title, string remark, StrongEdge[] edges)
    {
        var canvas = Canvas.Panel(Width, Canvas.HeadingHeight + height, title, remark);
        foreach (var edge in edges)
            canvas.Shapes.Add(StrongEdges.Line(map, edge, Chord(angles[edge.RegionA], angles[edge.RegionB])));
        foreach (var sector in sectors)
            canvas.Polygon(
                [.. Arc(sector.From, sector.To, radius), .. Arc(sector.To, sector.From, radius - Ring)], sector.Colour);
        Name(canvas, [.. sectors.Where(sector => sector.IsOnRight)], direction: 1);
        Name(canvas, [.. sectors.Where(sector => !sector.IsOnRight).Reverse()], direction: -1);
        return canvas;
    }

    private void Name(Canvas canvas, Sector[] downwards, int direction)
    {
        var reach = radius + LabelGap;
        var wanted = Array.ConvertAll(downwards, sector => (height / 2) - ((reach + 4) * Math.Cos(sector.Middle)));
        foreach (var (sector, place) in downwards.Zip(Spacing.Apart(wanted, LabelHeight, height)))
        {
            // A name that was pushed aside follows the circle, as far as the panel's edge lets it.
            var rise = Math.Min(reach, Math.Abs(place - (height / 2)));
            var clear = Math.Max(Math.Sqrt((reach * reach) - (rise * rise)), reach * Math.Abs(Math.Sin(sector.Middle)));
            var aside = Math.Clamp(clear, 3, (Width / 2) - names.Font.Width(names[sector.Name]) - 1);
            var (x, y) = ((Width / 2) + (direction * aside), Canvas.HeadingHeight + place);
            names.Draw(canvas, x, y, sector.Name, direction > 0 ? Anchor.Start : Anchor.End);
            canvas.Curve([.. Point(sector.Middle, radius), x - (2 * direction), y], sector.Colour, 0.7);
        }
    }

    // A quadratic curve, which dips the nearer to the centre the farther apart its ends are.
    private double[] Chord(double from, double to)
    {
        var inner = radius - Ring - 1;
        var apart = Math.IEEERemainder(to - from, Math.Tau);
        var (start, end) = (Point(from, inner), Point(to, inner));
        var control = Point(from + (apart / 2), 0.7 * inner * Math.Pow(1 - (Math.Abs(apart) / Math.PI), 2));
        var points = new double[2 * (Steps + 1)];
        for (var i = 0; i < points.Length; i++)
        {
            var (step, axis) = Math.DivRem(i, 2);
            var t = (double)step / Steps;
            points[i] = ((1 - t) * (1 - t) * start[axis]) + (2 * t * (1 - t) * control[axis]) + (t * t * end[axis]);
        }

        return points;
    }

    private IEnumerable<double> Arc(double from, double to, double distance)
    {
        var steps = 1 + (int)(Math.Abs(to - from) / 0.08);
        return Enumerable.Range(0, steps + 1).SelectMany(i => Point(from + ((to - from) * i / steps), distance));
    }

    private double[] Point(double angle, double distance) =>
    [
        (Width / 2) + (distance * Math.Sin(angle)),
        Canvas.HeadingHeight + (height / 2) - (distance * Math.Cos(angle)),
    ];

    private sealed record Sector(string Name, Colour Colour, double From, double To)
    {
        public double Middle => (From + To) / 2;

        public bool IsOnRight => Middle <= Math.PI;
    }
}
