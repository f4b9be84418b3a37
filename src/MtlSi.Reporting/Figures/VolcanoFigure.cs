using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>Every column's effect on its own against its evidence.</summary>
internal static class VolcanoFigure
{
    private const int MostPanels = 9;

    // In pixels. Of the points of one kind in a square of this side, one is drawn.
    private const double Grain = 2;
    private const double SmallestP = 1e-300;

    public static Figure? Of(AnalysisResults results)
    {
        if (results.Questions.Associations is not { } table)
            return null;
        var tasks = FoundEffects.Of(results, table)
            .Where(one => table.Tasks[one.Position].Estimates.Any(double.IsFinite));
        FoundEffects[] shown =
            [.. tasks.OrderByDescending(one => one.All.Length).Take(MostPanels).OrderBy(one => one.Position)];
        var caption = Phrases.Sentences(
            $"Each point is one {results.ColumnNoun()}, with its plain estimate for one standard deviation and its "
                + "p-value before any adjustment.",
            "Thresholds borrow strength across tasks, so they are not quite level.",
            results.HasRatios()
                ? "Ratios are on the log scale, and only the columns that were fitted are drawn."
                : null,
            shown.Length < results.Tasks.Length ? $"These are {shown.Length} of the tasks." : null);
        static Canvas Key(string text, Colour colour) => Keys.Of(text, key => key.Dot(14, Keys.Middle, 2.5, colour));
        Canvas[] keys =
        [
            Key("positive discovery", Colour.OfSign(1)), Key("negative discovery", Colour.OfSign(-1)),
            Key("other", Colour.Rule),
        ];
        var panels = Array.ConvertAll(shown, found => Panel(table.Tasks[found.Position], found));
        return shown is [] ? null : new("associations", "All associations", caption, panels, keys);
    }

    private static Canvas Panel(TaskEffects effects, FoundEffects found)
    {
        var fitted = Array.FindAll(Arrays.Indices(effects.Sds.Length), j => double.IsFinite(effects.Estimates[j]));
        double[] sizes = [.. effects.Estimates.Zip(effects.Sds, (estimate, sd) => estimate * sd)];
        var heights = Array.ConvertAll(effects.PValues, p => -Math.Log10(Math.Max(SmallestP, p)));
        var reach = fitted.Max(j => Math.Abs(sizes[j]));
        var across = Axis.Linear(found.Task.Scale.IsRatio ? "Log ratio per SD" : "Effect per SD", [-reach, reach], 4);
        var up = Axis.Linear("−log10 p", [0, 2, fitted.Max(j => heights[j])], tickCount: 4);
        var plot = new Plot(found.Task.Name, $"{found.Count} found", across, up, Panels.SmallWidth, 220);
        plot.MarkX(0);

        var discoveries = found.All.Select(one => one.Column).ToHashSet();
        var radius = fitted.Length > 500 ? 1.2 : 2;
        int SignOf(int column) => discoveries.Contains(column) ? Math.Sign(sizes[column]) : 0;
        var points = fitted.Select(j => (X: plot.X(sizes[j]), Y: plot.Y(heights[j]), Sign: SignOf(j)))
            .DistinctBy(point => ((int)(point.X / Grain), (int)(point.Y / Grain), point.Sign));
        foreach (var (x, y, sign) in points.OrderBy(point => Math.Abs(point.Sign)))
            plot.Canvas.Dot(x, y, radius, sign == 0 ? Colour.Rule : Colour.OfSign(sign));
        return plot.Canvas;
    }
}
