using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>Which predictors each task selected, and with what sign where found.</summary>
internal sealed class SignalGrid
{
    private const int MostPredictors = 50;
    private const int MostTaskPanels = 3;
    private const double LongestRowName = 390;
    private const double LongestColumnName = 130;
    private readonly AnalysisResults results;
    private readonly ILookup<string, CoefficientResult> byTask;

    // Long names read best in rows, and many tasks fit best in columns.
    private readonly bool hasTaskRows;
    private readonly ShortNames rowNames;
    private readonly ShortNames columnNames;
    private readonly string[] rows;
    private readonly string[] columns;
    private readonly double left;
    private readonly double cell;

    private SignalGrid(AnalysisResults results, string[] predictors)
    {
        this.results = results;
        byTask = results.Main().Selected().ToLookup(one => one.Task);
        var tasks = Array.ConvertAll(results.Tasks, task => task.Name);
        hasTaskRows = !results.HasManyTasks() && predictors.All(name => Font.Tiny.Width(name) < LongestColumnName / 2);
        (rows, columns) = hasTaskRows ? (tasks, predictors) : (predictors, tasks);
        rowNames = new(rows, results.HasManyTasks() ? Font.Tiny : Font.Body, LongestRowName);
        left = rowNames.Room + 8;
        cell = Math.Clamp(Math.Floor(2 * (Sheet.Width - left) / columns.Length) / 2, 9.5, hasTaskRows ? 20 : 15);
        columnNames = new(columns, Font.Tiny, LongestColumnName);
    }

    public static Figure? Of(AnalysisResults results)
    {
        string[] predictors = [.. results.ByPredictor().Select(predictor => predictor.Key)];
        if (predictors.Length == 0 || results.Tasks.Length < 2)
            return null;

        var grid = new SignalGrid(results, [.. predictors.Take(MostPredictors)]);
        var runs = grid.columns.InRuns((int)((Sheet.Width - grid.left) / grid.cell));
        var found = results.IsAdjusted() ? "discovery" : "significant";
        var caption = Phrases.Sentences(
            $"The {results.PredictorNoun()}s {(results.Selects() ? "that some task selected" : "of the model")}, with "
                + "those found for the most tasks first.",
            $"A sign marks those that are {results.FoundWord(2)} {results.Criterion()}.",
            "A coefficient that is found for one task and not for another need not differ between them: that takes a "
                + "contrast.",
            predictors.Length > MostPredictors || runs.Length > MostTaskPanels
                ? $"Shown are {Math.Min(MostPredictors, predictors.Length)} of {predictors.Length:N0} for "
                    + $"{(grid.hasTaskRows ? grid.rows.Length : runs.Take(MostTaskPanels).Sum(run => run.Length))} "
                    + $"{results.TaskNoun()}; coefficients.csv has all."
                : null);
        return new(
            "signals", "Shared and task-specific signals", caption, [.. runs.Take(MostTaskPanels).Select(grid.Panel)],
            Keys.Of($"{found}, positive", key => Mark(key, 5, 0, 16, 1, null)),
            Keys.Of($"{found}, negative", key => Mark(key, 5, 0, 16, -1, null)),
            Keys.Of(results.Selects() ? "selected only" : "not found", key => Mark(key, 5, 0, 16, 0, null)),
            Keys.Swatch("not in the model", Colour.Wash));
    }

    private Canvas Panel(string[] run)
    {
        var top = columnNames.Room + 6;
        var width = Math.Max(Plot.PanelWidth, left + (run.Length * cell));
        var canvas = new Canvas(width, top + (rows.Length * cell) + 1, "Predictors by task");
        for (var i = 0; i < rows.Length; i++)
        {
            rowNames.Draw(canvas, Canvas.Indent, top + ((i + 0.5) * cell), rows[i]);
            canvas.Box(left + 0.5, top + (i * cell) + 0.5, (run.Length * cell) - 1, cell - 1, Colour.Wash);
        }

        for (var j = 0; j < run.Length; j++)
        {
            canvas.Line(left + (j * cell), top, left + (j * cell), canvas.Height, Colour.White);
            columnNames.Draw(canvas, left + ((j + 0.5) * cell), top - 4, run[j], isUpright: true);
        }

        foreach (var one in (hasTaskRows ? rows : run).SelectMany(task => byTask[task]))
        {
            var row = Array.IndexOf(rows, hasTaskRows ? one.Task : one.Predictor);
            var column = Array.IndexOf(run, hasTaskRows ? one.Predictor : one.Task);
            var sign = !results.IsFound(one) ? 0 : one.Interval.IsPositive() ? 1 : -1;
            if (row >= 0 && column >= 0)
                Mark(canvas, left + (column * cell), top + (row * cell), cell, sign, $"{one.Predictor}, {one.Task}");
        }

        return canvas;
    }

    // The sign is drawn as well as coloured, so that it survives printing in grey.
    private static void Mark(Canvas canvas, double x, double y, double cell, int sign, string? tip)
    {
        var colour = sign == 0 ? Colour.Rule : Colour.OfSign(sign);
        canvas.Box(x + 0.5, y + 0.5, cell - 1, cell - 1, colour, tip: tip);
        var (middleX, middleY, arm) = (x + (cell / 2), y + (cell / 2), cell / 4.5);
        if (sign != 0)
            canvas.Line(middleX - arm, middleY, middleX + arm, middleY, Colour.White, 1.3);
        if (sign > 0)
            canvas.Line(middleX, middleY - arm, middleX, middleY + arm, Colour.White, 1.3);
    }
}
