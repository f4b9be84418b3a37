using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>Each discovered component's loadings: by network pair, by column name, or as a curve.</summary>
internal static class LoadingFigure
{
    private const int MostComponents = 24;
    private const int MostBars = 12;
    private const int MostPoints = 600;

    public static Figure? Of(AnalysisResults results)
    {
        var all = Array.FindAll(results.FoundComponents(), results.CanDescribe);
        ComponentProfile[] shown = [.. all.Take(MostComponents)];
        if (shown is not [var first, ..])
            return null;

        var names = new ShortNames(shown.SelectMany(Largest).Select(one => one.Column), Font.Tiny, 220);
        IEnumerable<Canvas> PanelsOf(ComponentProfile component)
        {
            foreach (var map in results.Connectomes.Where(map => map.Networks is not null))
                yield return Pairs(results.MapName(map, component.Name), component, map);
            if (component.Columns.Length > 0)
                yield return component.Positions is { } positions
                    ? Curve(component, positions)
                    : Bars(component, names);
        }

        var caption = Phrases.Sentences(
            $"What the components that are {results.FoundWord(2)} are made of"
                + (results.Settings.Scale ? ", on the scaled columns." : "."),
            "A positive effect means a higher response where the columns with positive loadings are high, and "
                + "those with negative ones low.",
            first.Pairs.Length == 0 ? null
                : "A cell is the mean loading of the edges within a network or between two, times the square root of "
                + "their number, so that a small pair does not stand out by chance.",
            first.Positions is null && first.Columns.Length > MostBars
                ? $"Bars are the {MostBars} largest loadings."
                : null,
            all.Length > shown.Length ? $"These are the first {shown.Length} of {all.Length:N0}." : null,
            all.Length < results.FoundComponents().Length
                ? "Those that the table does not describe are left out."
                : null,
            "The numbers are in loadings.csv.");
        Canvas[] keys = first.Pairs.Length == 0 ? []
            : [Keys.Scale("Loading, as a share of the largest", -1, 1, Colour.Diverging, -1, 0, 1)];
        return new("loadings", "Loadings", caption, shown.SelectMany(PanelsOf).Folded(12), keys);
    }

    private static string Remark(ComponentProfile component) => $"{component.Variance()} of variance";

    private static IEnumerable<ColumnLoading> Largest(ComponentProfile component) =>
        component.Columns.OrderByDescending(one => Math.Abs(one.Loading)).Take(MostBars);

    private static Canvas Pairs(string title, ComponentProfile component, ConnectomeMap map)
    {
        var pairs = component.Pairs.Where(pair => pair.Source == map.Source)
            .Select(pair => new PairValue(
                pair.NetworkA, pair.NetworkB, pair.Mean * Math.Sqrt(pair.Edges),
                $"mean {Numbers.Short(pair.Mean)} over {Wording.Count(pair.Edges, "edge")}"));
        return NetworkPanel.Draw(title, Remark(component), map, [.. pairs]);
    }

    private static Canvas Bars(ComponentProfile component, ShortNames names)
    {
        ColumnLoading[] bars = [.. Largest(component).OrderByDescending(one => one.Loading)];
        var axis = Axis.Linear("Loading", [0, .. bars.Select(bar => bar.Loading)], tickCount: 3);
        var layout = new RowLayout(13) { Names = names };
        var plot = new Plot(component.Name, Remark(component), axis, [.. bars.Select(bar => bar.Column)], layout);
        foreach (var (i, (_, loading)) in bars.Index())
            plot.Canvas.Line(plot.X(0), plot.Row(i), plot.X(loading), plot.Row(i), Colour.OfSign(loading), 8);
        plot.MarkX(0);
        return plot.Canvas;
    }

    private static Canvas Curve(ComponentProfile component, double[] positions)
    {
        var loadings = Array.ConvertAll(component.Columns, one => one.Loading);
        var across = Axis.Linear(
            $"{component.Columns[0].Column} to {component.Columns[^1].Column}", positions, 4, 0.01);
        var up = Axis.Linear("Loading", [0, .. loadings], tickCount: 4);
        var plot = new Plot(component.Name, Remark(component), across, up, Panels.SmallWidth, 165);
        plot.MarkY(0);

        // Of the points that share a pixel, the extremes keep the peaks.
        int[] drawn =
        [
            .. Arrays.Indices(positions.Length).InRuns(1 + (positions.Length / MostPoints))
                .SelectMany(run =>
                    new[] { run.MinBy(j => loadings[j]), run.MaxBy(j => loadings[j]) }.Distinct().Order()),
        ];
        plot.Curve(positions.At(drawn), loadings.At(drawn), Colour.Blue);
        return plot.Canvas;
    }
}
