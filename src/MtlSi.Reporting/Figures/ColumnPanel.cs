using MtlSi.Reporting.Drawing;

namespace MtlSi.Reporting.Figures;

/// <summary>One task's map on the columns of a PCA: named bars, or a profile where they are many.</summary>
internal static class ColumnPanel
{
    private const int MostNamedColumns = 30;
    private const int MostStrokes = 300;

    public static Canvas Draw(string task, string remark, string[] columns, double[] estimates) =>
        columns.Length <= MostNamedColumns
            ? Bars(task, remark, columns, estimates)
            : Profile(task, remark, columns, estimates);

    private static Canvas Bars(string task, string remark, string[] columns, double[] estimates)
    {
        var axis = Axis.Linear($"Estimate ({task} per unit)", [0, .. estimates]);
        var plot = new Plot(task, remark, axis, columns, new RowLayout(15));
        for (var j = 0; j < columns.Length; j++)
            Stroke(plot, estimates[j], [plot.X(0), plot.Row(j), plot.X(estimates[j]), plot.Row(j)], 9);
        plot.MarkX(0);
        return plot.Canvas;
    }

    private static Canvas Profile(string task, string remark, string[] columns, double[] estimates)
    {
        var across = Axis.Linear($"Column, from {columns[0]} to {columns[^1]}", [1, columns.Length], margin: 0.01);
        var plot =
            new Plot(task, remark, across.Whole(), Axis.Linear("Estimate per unit", [0, .. estimates]), height: 200);

        // Columns that would share a pixel are drawn as the range of their values.
        var strokes = Math.Min(columns.Length, MostStrokes);
        var thickness = 0.75 * (plot.Right - plot.Left) / strokes;
        for (var i = 0; i < strokes; i++)
        {
            var (from, to) = ((int)((long)i * columns.Length / strokes), (int)((i + 1L) * columns.Length / strokes));
            var (x, low, high) = (plot.X((from + 1 + to) / 2.0), 0.0, 0.0);
            for (var j = from; j < to; j++)
                (low, high) = (Math.Min(low, estimates[j]), Math.Max(high, estimates[j]));
            Stroke(plot, low, [x, plot.Y(0), x, plot.Y(low)], thickness);
            Stroke(plot, high, [x, plot.Y(0), x, plot.Y(high)], thickness);
        }

        plot.MarkY(0);
        return plot.Canvas;
    }

    private static void Stroke(Plot plot, double value, double[] ends, double thickness)
    {
        if (value is > 0 or < 0)
            plot.Canvas.Curve(ends, Colour.OfSign(value), thickness);
    }
}
