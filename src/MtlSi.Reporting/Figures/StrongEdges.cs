using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>An edge, and its estimate as a share of the largest in size.</summary>
internal sealed record StrongEdge(int RegionA, int RegionB, double Share)
{
    public Colour Colour => Colour.OfSign(Share).Towards(Colour.White, 0.55 * (1 - Math.Abs(Share)));

    public double Thickness => 0.3 + (2.1 * Share * Share);
}

/// <summary>The edges of a map that the brain views and the chord diagram draw.</summary>
internal static class StrongEdges
{
    public const int Most = 60;

    /// <summary>The strongest come last, so that they are drawn on top.</summary>
    public static StrongEdge[] Of(ConnectomeMap map, int task, double threshold)
    {
        var scores = ConnectomePanel.Thresholded(map.Estimates[task], threshold);
        int[] edges =
        [
            .. Arrays.Indices(scores.Length).Where(e => scores[e] != 0)
                .OrderByDescending(e => Math.Abs(scores[e])).Take(Most),
        ];
        return
        [
            .. edges.Reverse()
                .Select(e => new StrongEdge(map.RegionA[e], map.RegionB[e], scores[e] / Math.Abs(scores[edges[0]]))),
        ];
    }

    /// <summary>The same of the first discoveries that are edges of the map, by their statistics.</summary>
    public static StrongEdge[] Of(ConnectomeMap map, FoundEffect[] found)
    {
        var edgeOf = found is [] ? [] : map.Columns.Index().ToDictionary(edge => edge.Item, edge => edge.Index);
        var edges = found.Where(one => edgeOf.ContainsKey(one.Column)).Take(Most)
            .Select(one => (Edge: edgeOf[one.Column], T: one.Interval.PlainEstimate / one.Interval.StandardError))
            .OrderBy(one => Math.Abs(one.T)).ToList();
        return [.. edges.Select(
            one => new StrongEdge(map.RegionA[one.Edge], map.RegionB[one.Edge], one.T / Math.Abs(edges[^1].T)))];
    }

    /// <summary>The colour of each region's network.</summary>
    public static Colour[] RegionColours(ConnectomeMap map)
    {
        var colours = new Colour[map.Regions.Length];
        foreach (var (i, network) in ConnectomePanel.Networks(map).Index())
        {
            foreach (var region in network)
                colours[region] = map.Networks is null ? Colour.Muted : Colour.Category(i);
        }

        return colours;
    }

    public static Shape Line(ConnectomeMap map, StrongEdge edge, double[] points) =>
        new Polyline(points, edge.Colour, null, edge.Thickness, IsDashed: false)
        {
            Tip = $"{map.Regions[edge.RegionA]} – {map.Regions[edge.RegionB]}",
        };
}
