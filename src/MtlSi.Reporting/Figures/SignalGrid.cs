using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>Which predictors each task selected, and with what sign where significant.</summary>
internal static class SignalGrid
{
    // A phone can still shrink this much to fit.
    private const double WidestUncut = 410;

    public static Figure? Of(AnalysisResults results)
    {
        var coefficients = results.Main().Coefficients;
        if (coefficients.Length == 0 || results.Tasks.Length < 2)
            return null;
        var predictors = results.SignalsByPredictor();
        var tasks = Array.ConvertAll(results.Tasks, task => task.Name);
        var left = Font.Body.Room(tasks, 120) + 8;
        var top = Font.Small.Room(predictors.Select(predictor => predictor.Key), 130) + 6;
        var cell = tasks.Length > 12 || left + 16 * predictors.Length > Plot.PanelWidth
            ? 16
            : (int)Math.Min(24, (Plot.PanelWidth - left) / predictors.Length);
        var width = left + cell * predictors.Length <= WidestUncut ? WidestUncut : Plot.PanelWidth;
        return new(
            "signals", "Shared and task-specific signals",
            $"Every {results.PredictorNoun()} that some task selected, with those significant for the most tasks first. "
            + "A coefficient that is significant for one task and not for another need not differ between them: that takes a contrast.",
            predictors.Chunk((int)((width - left) / cell)).Select(run => Panel(run, tasks, cell, left, top))
                .Folded(tasks.Length > 12 ? 3 : 6),
            Keys.Of("significant, positive", key => Mark(key, 5, 0, 16, 1, null)),
            Keys.Of("significant, negative", key => Mark(key, 5, 0, 16, -1, null)),
            Keys.Of("selected only", key => Mark(key, 5, 0, 16, 0, null)),
            Keys.Swatch("not selected", Colour.Wash));
    }

    private static Canvas Panel(IGrouping<string, CoefficientResult>[] predictors, string[] tasks, int cell, double left, double top)
    {
        var canvas = new Canvas(
            Math.Max(Plot.PanelWidth, left + predictors.Length * cell), top + tasks.Length * cell, "Selected predictors by task");
        var rows = new Dictionary<string, int>();
        for (var k = 0; k < tasks.Length; k++)
        {
            rows[tasks[k]] = k;
            canvas.Text(0, top + (k + 0.5) * cell, tasks[k], Font.Body, room: left - 8);
            canvas.Box(left + 1, top + k * cell + 1, predictors.Length * cell - 2, cell - 2, Colour.Wash);
        }

        for (var j = 0; j < predictors.Length; j++)
        {
            var x = left + j * cell;
            canvas.Line(x, top, x, canvas.Height, Colour.White, 2);
            canvas.Text(
                x + cell / 2.0, top - 4, predictors[j].Key, Font.Small with { Colour = Colour.Ink }, room: top - 6, isUpright: true);
            foreach (var (task, predictor, interval, _) in predictors[j])
                Mark(canvas, x, top + rows[task] * cell, cell, interval.Lower > 0 ? 1 : interval.Upper < 0 ? -1 : 0,
                    $"{predictor}, {task}");
        }

        return canvas;
    }

    // The sign is drawn as well as coloured, so that it survives printing in grey.
    private static void Mark(Canvas canvas, double x, double y, int cell, int sign, string? tip)
    {
        canvas.Box(x + 1, y + 1, cell - 2, cell - 2, sign > 0 ? Colour.Vermilion : sign < 0 ? Colour.Blue : Colour.Rule, tip: tip);
        var (middleX, middleY, arm) = (x + cell / 2.0, y + cell / 2.0, cell / 5.0);
        if (sign != 0)
            canvas.Line(middleX - arm, middleY, middleX + arm, middleY, Colour.White, 1.4);
        if (sign > 0)
            canvas.Line(middleX, middleY - arm, middleX, middleY + arm, Colour.White, 1.4);
    }
}
