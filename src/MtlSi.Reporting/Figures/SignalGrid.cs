using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>Which predictors each task selected, and with what sign where found.</summary>
internal static class SignalGrid
{
    // A phone can still shrink this much to fit.
    private const double WidestUncut = 410;

    public static Figure? Of(AnalysisResults results)
    {
        var coefficients = results.Main().Selected();
        if (coefficients.Length == 0 || results.Tasks.Length < 2)
            return null;
        var predictors = results.ByPredictor();
        var tasks = Array.ConvertAll(results.Tasks, task => task.Name);
        var left = Font.Body.Room(tasks, 120) + 8;
        var top = Font.Small.Room(predictors.Select(predictor => predictor.Key), 130) + 6;
        var cell = tasks.Length > 12 || left + 16 * predictors.Length > Plot.PanelWidth
            ? 16
            : (int)Math.Min(24, (Plot.PanelWidth - left) / predictors.Length);
        var width = left + cell * predictors.Length <= WidestUncut ? WidestUncut : Plot.PanelWidth;
        var found = results.IsAdjusted() ? "discovery" : "significant";
        return new(
            "signals", "Shared and task-specific signals",
            $"The {results.PredictorNoun()}s {(results.Selects() ? "that some task selected" : "of the model")}, with those "
            + $"found for the most tasks first. A sign marks those that are {results.FoundWord(2)} {results.Criterion()}. "
            + "A coefficient that is found for one task and not for another need not differ between them: that takes a contrast.",
            predictors.Chunk((int)((width - left) / cell)).Select(run => Panel(results, run, tasks, cell, left, top))
                .Folded(tasks.Length > 12 ? 3 : 6),
            Keys.Of($"{found}, positive", key => Mark(key, 5, 0, 16, 1, null)),
            Keys.Of($"{found}, negative", key => Mark(key, 5, 0, 16, -1, null)),
            Keys.Of(results.Selects() ? "selected only" : "not found", key => Mark(key, 5, 0, 16, 0, null)),
            Keys.Swatch("not in the model", Colour.Wash));
    }

    private static Canvas Panel(
        AnalysisResults results, IGrouping<string, CoefficientResult>[] predictors, string[] tasks, int cell, double left, double top)
    {
        var canvas = new Canvas(
            Math.Max(Plot.PanelWidth, left + predictors.Length * cell), top + tasks.Length * cell, "Predictors by task");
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
            foreach (var one in predictors[j])
            {
                var sign = !results.IsFound(one) ? 0 : one.Interval.IsPositive() ? 1 : -1;
                Mark(canvas, x, top + rows[one.Task] * cell, cell, sign, $"{one.Predictor}, {one.Task}");
            }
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
