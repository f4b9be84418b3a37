using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>Each spline as a curve with its band.</summary>
internal static class CurveFigure
{
    private const int MostPanels = 48;

    public static Figure? Of(AnalysisResults results)
    {
        var curves = results.Built.Curves;
        var caption = Phrases.Sentences(
            "The effect of each value against that at the dashed line, near the mean.",
            $"The band is a {Numbers.Percent(results.Settings.Level)} interval for one value at a time, so it does not "
                + "test the curve as a whole.",
            "Ticks mark the knots, between which lie about equal shares of the rows.",
            curves.Length > MostPanels ? $"These are {MostPanels} of the {curves.Length:N0} in curves.csv." : null);
        return curves is []
            ? null
            : new("curves", "Splines", caption, curves.Take(MostPanels).Select(one => Panel(results, one)).Folded());
    }

    private static Canvas Panel(AnalysisResults results, Curve curve)
    {
        var task = results.Task(curve.Task);
        double[] Shown(Func<CurvePoint, double> of) =>
            Array.ConvertAll(curve.Points, point => task.Scale.IsRatio ? Ratio(of(point)) : of(point));
        var x = Array.ConvertAll(curve.Points, point => point.Value);
        var (lower, upper) = (Shown(point => point.Lower), Shown(point => point.Upper));
        var title = Phrases.Capitalized(task.Scale.Measure);
        var plot = new Plot(
            string.Join(", ", curve.At.Select(condition => $"{condition}").Prepend(task.Outcome())),
            remark: "",
            Axis.Linear(curve.Origin.Variable, x),
            task.Scale.IsRatio ? Axis.Log(title, [.. lower, .. upper]) : Axis.Linear(title, [.. lower, .. upper]));

        var outline = x.Zip(lower).Concat(x.Zip(upper).Reverse())
            .SelectMany(point => new[] { plot.X(point.First), plot.Y(point.Second) });
        plot.Canvas.Polygon([.. outline], Colour.Blue.Pale());
        plot.MarkY(task.Scale.IsRatio ? 1 : 0);
        plot.MarkX(curve.Origin.Value, isDashed: true);
        plot.Curve(x, Shown(point => point.Estimate), Colour.Blue);
        foreach (var knot in results.Built.Splines.First(spline => spline.Term == curve.Term).Knots)
            plot.Canvas.Line(plot.X(knot), plot.Bottom - 6, plot.X(knot), plot.Bottom, Colour.Ink);
        return plot.Canvas;
    }

    // A band that reaches further says nothing more, and would flatten the rest.
    private static double Ratio(double logarithm) => Math.Clamp(Math.Exp(logarithm), 1e-6, 1e6);
}
