using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>Methods against each other, and tasks against each other.</summary>
internal static class ComparisonFigures
{
    private const int MostTasksCompared = 20;

    /// <param name="results">The analysis.</param>
    /// <param name="totals">Each method's comparison over all tasks.</param>
    public static Figure? Counts(AnalysisResults results, MethodComparison[] totals)
    {
        if (totals.Length < 2 || Array.TrueForAll(totals, total => total.Selected == 0))
            return null;
        var colours = results.Colours();
        var labels = Array.ConvertAll(totals, total => $"{total.Significant:N0} of {total.Selected:N0}");
        var axis = Axis.Linear("Coefficients", [0, 1.03 * totals.Max(total => total.Selected)], margin: 0).Whole();
        var plot = new Plot(
            "All tasks", "", axis, Array.ConvertAll(totals, total => total.Method.Shown()),
            new RowLayout(24, Spare: Font.Small.Room(labels, 90) + 10));
        for (var m = 0; m < totals.Length; m++)
        {
            plot.Canvas.Box(plot.Left, plot.Row(m) - 7, plot.X(totals[m].Selected) - plot.Left, 14, colours[m].Pale());
            plot.Canvas.Box(plot.Left, plot.Row(m) - 7, plot.X(totals[m].Significant) - plot.Left, 14, colours[m]);
            plot.Canvas.Text(plot.Canvas.Width, plot.Row(m), labels[m], Font.Small, Anchor.End);
        }

        const string Caption = "Coefficients significant before any adjustment (dark), among all with an interval.";
        return new("counts", "Counts", Caption, [plot.Canvas]);
    }

    public static Figure? Ratios(AnalysisResults results, MethodComparison[] totals)
    {
        var (colours, main) = (results.Colours(), results.Main().Shown());
        BoxRow[] rows =
        [
            .. totals.Select(
                (total, m) => new BoxRow(total.Method.Shown(), colours[m], Quantiles.Sorted(total.LengthRatios)))
                .Where((row, m) => !totals[m].Method.IsMain && row.Values.Length > 0),
        ];
        if (rows.Length == 0)
            return null;
        var axis = Axis.Log($"Length over that of {main}", [1, .. rows.SelectMany(row => row.Values)]);
        return new(
            "ratios", "Length ratios",
            $"On the coefficients that {main} selected too; above 1 is longer. {BoxPlot.Explanation}",
            [BoxPlot.Panel("All tasks", "", axis, rows, ratio => Numbers.Fixed(ratio, 2), reference: 1)]);
    }

    public static Figure? Lengths(AnalysisResults results)
    {
        if (results.Methods.Length < 2)
            return null;
        var (colours, panels) = (results.Colours(), new List<Canvas>());
        var lengths = Array.ConvertAll(
            results.Methods,
            method => method.Coefficients.ToLookup(c => c.Task, c => c.Interval.Upper - c.Interval.Lower));
        foreach (var task in results.Tasks)
        {
            BoxRow[] rows =
                [.. results.Methods.Select(
                    (method, m) => new BoxRow(method.Shown(), colours[m], Quantiles.Sorted(lengths[m][task.Name])))];
            if (rows.SelectMany(row => row.Values).ToArray() is { Length: > 0 } all)
                panels.Add(BoxPlot.Panel(
                    task.Name, "", Axis.Log("Length, in the coefficient's units", all), rows, Numbers.Short));
        }

        var shown = results.HasManyTasks() ? Math.Min(Panels.Few, panels.Count) : panels.Count;
        var caption = Phrases.Sentences(
            $"All the intervals of each method, on its own selection. {BoxPlot.Explanation}",
            shown < panels.Count
                ? $"These are the first {shown} {results.TaskNoun()}; comparisons.csv has all."
                : null);
        return shown == 0 ? null : new("lengths", "Interval lengths", caption, [.. panels[..shown]]);
    }

    public static Figure? Overlap(AnalysisResults results)
    {
        var (names, panels) = (Array.ConvertAll(results.Tasks, task => task.Name), new List<Canvas>());
        if (names.Length < 2 || !results.Methods.Any(method => method.Selected().Any(c => c.Interval.IsSignificant)))
            return null;
        foreach (var method in results.Methods.Where(method => method.IsMain || names.Length <= MostTasksCompared))
        {
            var cells = new HeatCell[names.Length * names.Length];
            foreach (var pair in TaskOverlap.Of(method, results.Tasks))
            {
                cells[pair.TaskB * names.Length + pair.TaskA] =
                    new(pair.Either == 0 ? Colour.Grid : Shade(pair.Jaccard), Numbers.Fixed(pair.Jaccard, 2),
                        $"{pair.Both} of {pair.Either}");
            }

            HeatCell CellAt(int row, int column) => cells[(row * names.Length) + column];
            panels.Add(HeatMap.Panel(method.Shown(), "", names, hasDiagonal: false, CellAt));
        }

        return new(
            "overlap", "Overlap between tasks",
            $"The Jaccard index of two tasks: the {results.PredictorNoun()}s significant for both, as a share of those "
            + "significant for either, before any adjustment. Grey where neither has any.",
            [.. panels], Keys.Scale("Jaccard index", 0, 1, Shade, 0, 0.5, 1));
    }

    private static Colour Shade(double share) => Colour.Diverging(-share);
}
