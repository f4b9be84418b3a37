using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>The estimates carried back from the components to the edges or columns they were made of.</summary>
internal static class MapFigures
{
    private const string NoGuarantee = "A map describes the fit: no interval or error rate goes with a single";
    private const int MostNamedColumns = 30;
    private const int MostRegionsUnzoomed = 60;
    private const int MostStrokes = 300;

    public static Figure? Connectomes(AnalysisResults results, double threshold)
    {
        if (results.Connectomes.Length == 0 || results.Main().Selected().Length == 0)
            return null;
        var (limit, taskCount) = (Math.Max(4, Math.Ceiling(2 * threshold)), results.Tasks.Length);
        var panels = Work.Map(results.Connectomes.Length * taskCount, i =>
        {
            var (map, task) = (results.Connectomes[i / taskCount], i % taskCount);
            var scores = ConnectomePanel.Thresholded(map.Estimates[task], threshold);
            return ConnectomePanel.Draw(results.MapName(map, results.Tasks[task].Name), map, scores, limit);
        });
        double[] ticks = threshold >= limit / 8 ? [-limit, -threshold, threshold, limit] : [-limit, 0, limit];
        var caption = "Each task's estimates carried back to the edges and divided by their standard deviation over edges. "
            + (threshold > 0 ? $"Edges under {Numbers.Plain(threshold)} in size are blank. " : "") + $"{NoGuarantee} edge.";
        var scale = Keys.Scale(
            "Estimate (standard deviations)", -limit, limit, x => Colour.Diverging(Math.Abs(x) < threshold ? 0 : x / limit), ticks);
        var zoom = results.Connectomes.Any(map => map.Regions.Length > MostRegionsUnzoomed) ? 1.45 : 1;
        return new("maps", "Connectome maps", caption, panels.Folded(), scale) { Zoom = zoom };
    }

    public static Figure? Networks(AnalysisResults results)
    {
        var panels = new List<Canvas>();
        foreach (var map in results.Connectomes.Where(map => map.Networks is not null))
        {
            var names = Array.ConvertAll(ConnectomePanel.Networks(map), network => network.Key);
            var found = results.FoundPairs(map);
            panels.AddRange(map.NetworkMeans.GroupBy(mean => mean.Task)
                .Select(task => NetworkPanel(results.MapName(map, task.Key), names, [.. task], found)));
        }

        return panels.Count == 0 ? null : new(
            "networks", "Network means",
            $"{results.NetworkMeansMeaning()} Each task has its own scale. A dot marks a p-value of at most "
            + $"{Numbers.Plain(results.Alpha())} after Holm’s adjustment for the number of pairs.",
            panels.Folded(),
            Keys.Scale("Mean, as a share of the task's largest", -1, 1, Colour.Diverging, -1, 0, 1),
            Keys.Of("stands after adjustment", key => key.Dot(14, Keys.Middle, 2.6, Colour.Ink)));
    }

    public static Figure? Columns(AnalysisResults results)
    {
        if (results.Columns is not { Columns.Length: > 0 } map || results.Main().Selected().Length == 0)
            return null;
        var panels = results.Tasks.Select((task, k) => map.Columns.Length <= MostNamedColumns
            ? Bars(task.Name, map.Columns, map.Estimates[k])
            : Profile(task.Name, map.Columns, map.Estimates[k]));
        var caption = $"Each task's estimates carried back from the components to the {map.Columns.Length:N0} columns, in their own units. "
            + $"{NoGuarantee} column.";
        return new("columns", "Maps on the original columns", caption, panels.Folded());
    }

    private static Canvas NetworkPanel(string title, string[] names, NetworkMean[] means, NetworkMean[] found)
    {
        var largest = means.Max(mean => Math.Abs(mean.Interval.Estimate));
        var cells = new HeatCell?[names.Length * names.Length];
        foreach (var pair in means)
        {
            var (first, second, _, mean) = pair;
            var (a, b) = (Array.IndexOf(names, first), Array.IndexOf(names, second));
            var colour = Colour.Diverging(mean.Estimate / largest is var share && double.IsFinite(share) ? share : 0);
            cells[Math.Max(a, b) * names.Length + Math.Min(a, b)] = new(colour, "", mean.InWords(), found.Contains(pair));
        }

        return HeatMap.Panel(
            title, $"largest size {Numbers.Short(largest)}", names, hasDiagonal: true, (row, column) => cells[row * names.Length + column]);
    }

    private static Canvas Bars(string task, string[] columns, double[] estimates)
    {
        var plot = new Plot(task, "", Axis.Linear($"Estimate ({task} per unit)", [0, .. estimates]), columns, new RowLayout(15));
        for (var j = 0; j < columns.Length; j++)
            Stroke(plot, estimates[j], plot.X(0), plot.Row(j), plot.X(estimates[j]), plot.Row(j), 9);
        plot.MarkX(0);
        return plot.Canvas;
    }

    private static Canvas Profile(string task, string[] columns, double[] estimates)
    {
        var across = Axis.Linear($"Column, from {columns[0]} to {columns[^1]}", [1, columns.Length], margin: 0.01).Whole();
        var plot = new Plot(task, "", across, Axis.Linear("Estimate per unit", [0, .. estimates]), height: 200);

        // Columns that would share a pixel are drawn as the range of their values.
        var strokes = Math.Min(columns.Length, MostStrokes);
        for (var i = 0; i < strokes; i++)
        {
            var (from, to) = ((int)((long)i * columns.Length / strokes), (int)((i + 1L) * columns.Length / strokes));
            var (x, low, high) = (plot.X((from + 1 + to) / 2.0), 0.0, 0.0);
            for (var j = from; j < to; j++)
                (low, high) = (Math.Min(low, estimates[j]), Math.Max(high, estimates[j]));
            Stroke(plot, low, x, plot.Y(0), x, plot.Y(low), 0.75 * (plot.Right - plot.Left) / strokes);
            Stroke(plot, high, x, plot.Y(0), x, plot.Y(high), 0.75 * (plot.Right - plot.Left) / strokes);
        }

        plot.MarkY(0);
        return plot.Canvas;
    }

    private static void Stroke(Plot plot, double value, double x0, double y0, double x1, double y1, double thickness)
    {
        if (value is > 0 or < 0)
            plot.Canvas.Line(x0, y0, x1, y1, value > 0 ? Colour.Vermilion : Colour.Blue, thickness);
    }
}
