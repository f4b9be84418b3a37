using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Figures;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Tests.Drawing;

public class BrainTests
{
    // Region 1 is at the left, back and bottom, and region 2 at the right, front and top. Edge 0 joins them.
    private static readonly ConnectomeMap Map = Samples.Connectome(4, ["a"], ["x", "y"]) with
    {
        Coordinates = [[-30, -60, -10], [30, 30, 35], [0, 0, 0], [5, 5, 5]],
        Estimates = [[-9, 0, 0.1, 0, 0, 3]],
    };

    [Fact]
    public void The_strongest_edges_are_those_over_the_threshold_and_the_largest_is_on_top()
    {
        Assert.Equal([new(0, 1, -1)], StrongEdges.Of(Map, 0, threshold: 1.5));
        Assert.Equal([(0, 3), (2, 3), (0, 1)], StrongEdges.Of(Map, 0, 0).Select(edge => (edge.RegionA, edge.RegionB)));
        Assert.Equal(StrongEdges.Most, StrongEdges.Of(Samples.Connectome(30, ["a"]), 0, 0).Length);
    }

    [Fact]
    public void The_three_views_have_one_scale_with_the_left_on_the_left_and_the_top_on_top()
    {
        var lines = Edges(BrainPanel.Draw("a", "", Map, StrongEdges.Of(Map, 0, 1.5)));
        var scale = (lines[1].Points[2] - lines[1].Points[0]) / 60;
        (double, double) Millimetres(Polyline line) => (
            Math.Round((line.Points[2] - line.Points[0]) / scale, 6),
            Math.Round((line.Points[1] - line.Points[3]) / scale, 6));
        Assert.True(scale > 0);
        Assert.Equal([(90, 45), (60, 45), (60, 90)], lines.Select(Millimetres));
        Assert.All(lines, line => Assert.Equal(Colour.Blue, line.Stroke));
    }

    [Fact]
    public void A_chord_ends_at_its_regions_once_they_are_sorted_by_network()
    {
        // Clockwise from the top stand regions 1, 3, 2 and 4, so 1 is at the upper right and 2 opposite it.
        var points = Assert.Single(Edges(new ChordPanel(Map).Draw("a", "", StrongEdges.Of(Map, 0, 1.5)))).Points;
        var (right, up) = (points[0] - points[^2], points[^1] - points[1]);
        Assert.True(right > 100);
        Assert.Equal(1, up / right, 0.05);
    }

    private static Polyline[] Edges(Canvas panel) =>
        [.. panel.Shapes.OfType<Polyline>().Where(line => line.Tip == "region 1 – region 2")];
}
