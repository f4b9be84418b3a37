using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>Each task's intervals under the main method, with those of the method that shares its selection beneath them.</summary>
internal sealed class IntervalFigure
{
    private const int MostRows = 50;
    private const double WidestSpreadOfUnits = 6;
    private const double FarthestInStandardErrors = 60;
    private readonly AnalysisResults results;
    private readonly MethodResults main;
    private readonly MethodResults? twin;
    private readonly ILookup<string, CoefficientResult> byTask;
    private readonly ILookup<string, CoefficientResult> twinByTask;
    private readonly bool isInParts;
    private readonly bool isStandardized;
    private readonly Colour mainColour;
    private readonly Colour twinColour;
    private bool hasArrows;

    private IntervalFigure(AnalysisResults results)
    {
        (this.results, main) = (results, results.Main());
        twin = Array.Find(results.OnMainSelection(), method => !method.IsMain);
        byTask = main.Coefficients.ToLookup(c => c.Task);
        twinByTask = (twin?.Coefficients ?? []).ToLookup(c => c.Task);
        isInParts = byTask.Any(task => task.Count() > MostRows);

        // On one axis, a coefficient in large units would flatten all the others into dots.
        isStandardized = Array.TrueForAll(main.Coefficients, c => c.Interval.StandardError > 0)
            && byTask.Any(task => task.Max(c => c.Interval.StandardError) > WidestSpreadOfUnits * task.Min(c => c.Interval.StandardError));
        var colours = results.Colours();
        (mainColour, twinColour) = (colours[Array.IndexOf(results.Methods, main)], colours[Array.IndexOf(results.Methods, twin ?? main)]);
    }

    public static Figure? Of(AnalysisResults results) =>
        results.Main().Coefficients.Length == 0 ? null : new IntervalFigure(results).Draw();

    private Figure Draw()
    {
        var panels = Array.ConvertAll(results.Tasks, task => TaskPanels(task.Name));
        var (first, rest) = (panels.Select(task => task[0]).Folded(), panels.SelectMany(task => task.Skip(1)).ToArray());
        Array.ForEach(rest, panel => panel.IsFolded = true);

        var caption = $"Estimates and {Numbers.Percent(results.Settings.Level)} intervals of the selected coefficients. "
            + $"The number on the right is the main method's estimate ({main.Shown()}), "
            + $"in units of the response for one unit of the {results.PredictorNoun()}."
            + (isStandardized ? " Since those units differ widely, each row is drawn in its own least-squares standard errors." : "")
            + (isInParts ? $" The smallest p-values come first, and a task with over {MostRows} coefficients is shown in parts." : "")
            + (hasArrows ? " An arrow marks an interval that runs off the scale." : "");
        Canvas[] keys =
        [
            Keys.Line($"{main.Shown()}, leaves out 0", mainColour, 2.2, 3),
            Keys.Line($"{main.Shown()}, holds 0", Faded, 2.2, 3, Colour.White),
        ];
        return new(
            "intervals", "Intervals by task", caption, [.. first, .. rest],
            twin is null ? keys : [.. keys, Keys.Line(twin.Shown(), twinColour, 1.1, 1.4)]);
    }

    private static Colour Faded => Colour.Grey.Towards(Colour.White, 0.2);

    private Canvas[] TaskPanels(string task)
    {
        var coefficients = byTask[task].ToArray();
        if (coefficients.Length == 0)
        {
            var empty = Canvas.Panel(Plot.PanelWidth, 56, task);
            empty.Text(0, 38, "Nothing was selected for this task.", Font.Small);
            return [empty];
        }

        var twins = twinByTask[task].ToDictionary(c => c.Predictor, c => c.Interval);
        var axis = AxisFor(task, coefficients, twins);
        var significant = $"{coefficients.Count(c => c.Interval.IsSignificant)} of {coefficients.Length} significant";
        var runs = (isInParts ? [.. coefficients.OrderBy(c => c.Interval.PValue)] : coefficients).InRuns(MostRows);
        return [.. runs.Select(
            (run, i) => Panel(task, runs.Length == 1 ? significant : $"{significant}, part {i + 1} of {runs.Length}", axis, run, twins))];
    }

    // A few huge effects, or the second method's long intervals, would shrink all else to dots; so they end in an arrow.
    private Axis AxisFor(string task, CoefficientResult[] coefficients, Dictionary<string, Interval> twins)
    {
        var (low, high, twinLow, twinHigh) = (0.0, 0.0, 0.0, 0.0);
        var near = Array.FindAll(coefficients, c => !(Math.Abs(c.Interval.Estimate) > FarthestInStandardErrors * c.Interval.StandardError));
        foreach (var (_, predictor, interval, _) in 2 * near.Length > coefficients.Length ? near : coefficients)
        {
            var (unit, other) = (Unit(interval), twins.GetValueOrDefault(predictor, interval));
            (low, high) = (Math.Min(low, Finite(interval.Lower / unit)), Math.Max(high, Finite(interval.Upper / unit)));
            (twinLow, twinHigh) = (Math.Min(twinLow, Finite(other.Lower / unit)), Math.Max(twinHigh, Finite(other.Upper / unit)));
        }

        var reach = 0.3 * (high - low);
        return Axis.Linear(
            isStandardized ? "Coefficient (standard errors)" : $"Coefficient ({task} per unit)",
            [low, high, Math.Max(twinLow, low - reach), Math.Min(twinHigh, high + reach)]);

        static double Finite(double value) => double.IsFinite(value) ? value : 0;
    }

    private double Unit(Interval interval) => isStandardized ? interval.StandardError : 1;

    private Canvas Panel(string task, string remark, Axis axis, CoefficientResult[] rows, Dictionary<string, Interval> twins)
    {
        var estimates = Array.ConvertAll(rows, c => c.Interval.Rounded(c.Interval.Estimate));
        var names = Array.ConvertAll(rows, c => c.Predictor);
        var plot = new Plot(task, remark, axis, names, twin is null ? 16 : 18.5, spare: Font.Small.Room(estimates, 80) + 10);
        plot.MarkX(0);
        for (var i = 0; i < rows.Length; i++)
        {
            var (interval, y) = (rows[i].Interval, plot.Row(i));
            var (unit, isSignificant) = (Unit(interval), interval.IsSignificant);
            if (twins.TryGetValue(names[i], out var other))
                Draw(plot, axis, other, unit, y + 4.5, new(twinColour, twinColour, 1.1, 1.4), null);
            var pen = isSignificant ? new Pen(mainColour, mainColour, 2.2, 3) : new Pen(Faded, Colour.White, 2.2, 3);
            Draw(plot, axis, interval, unit, twin is null ? y : y - 1.5, pen, $"{names[i]}: {interval.InWords()}");
            plot.Canvas.Text(
                plot.Canvas.Width, y, estimates[i], isSignificant ? Font.Small with { Colour = Colour.Ink } : Font.Small, Anchor.End);
        }

        return plot.Canvas;
    }

    private void Draw(Plot plot, Axis axis, Interval interval, double unit, double y, Pen pen, string? tip)
    {
        var (lower, estimate, upper, half) = (interval.Lower / unit, interval.Estimate / unit, interval.Upper / unit, pen.Radius + 1);
        plot.Canvas.Line(plot.X(lower), y, plot.X(upper), y, pen.Colour, pen.Thickness);
        if (lower < axis.Low)
            plot.Canvas.Polygon([plot.Left - half, y, plot.Left + half, y - half, plot.Left + half, y + half], pen.Colour);
        if (upper > axis.High)
            plot.Canvas.Polygon([plot.Right + half, y, plot.Right - half, y - half, plot.Right - half, y + half], pen.Colour);
        if (estimate >= axis.Low && estimate <= axis.High)
            plot.Canvas.Dot(plot.X(estimate), y, pen.Radius, pen.Colour, pen.Fill, tip);
        hasArrows |= lower < axis.Low || upper > axis.High;
    }

    private sealed record Pen(Colour Colour, Colour Fill, double Thickness, double Radius);
}
