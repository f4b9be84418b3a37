using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;

namespace MtlSi.Reporting.Figures;

/// <summary>One row of a box plot, with its values ascending.</summary>
internal sealed record BoxRow(string Name, Colour Colour, double[] Values);

/// <summary>Tukey's box plots, lying down so that their names read level.</summary>
internal static class BoxPlot
{
    public const string Explanation =
        "A box holds the middle half, and its whiskers reach the last value within 1.5 box lengths; the number is "
            + "the median.";

    public static Canvas Panel(
        string title, string remark, Axis axis, BoxRow[] rows, Func<double, string> format, double? reference = null)
    {
        var medians = Array.ConvertAll(rows, row => format(Quantiles.OfSorted(row.Values, 0.5)));
        var layout = new RowLayout(24, Spare: Font.Small.Room(medians, 70) + 10);
        var plot = new Plot(title, remark, axis, Array.ConvertAll(rows, row => row.Name), layout);
        if (reference is { } value)
            plot.MarkX(value, isDashed: true);
        for (var i = 0; i < rows.Length; i++)
        {
            plot.Canvas.Text(plot.Canvas.Width, plot.Row(i), medians[i], Font.Small, Anchor.End);
            if (rows[i].Values.Length > 0)
                Draw(plot, plot.Row(i), rows[i].Values, rows[i].Colour);
        }

        return plot.Canvas;
    }

    private static void Draw(Plot plot, double y, double[] values, Colour colour)
    {
        var lower = Quantiles.OfSorted(values, 0.25);
        var median = Quantiles.OfSorted(values, 0.5);
        var upper = Quantiles.OfSorted(values, 0.75);
        var reach = 1.5 * (upper - lower);
        var first = Array.Find(values, value => value >= lower - reach);
        var last = Array.FindLast(values, value => value <= upper + reach);
        plot.Canvas.Line(plot.X(first), y, plot.X(last), y, colour, 1.2);
        var tip = $"Quartiles {Numbers.Short(lower)}, {Numbers.Short(median)} and {Numbers.Short(upper)} of "
            + $"{values.Length:N0} values";
        plot.Canvas.Box(plot.X(lower), y - 6.5, plot.X(upper) - plot.X(lower), 13, colour.Pale(), colour, tip);
        plot.Canvas.Line(plot.X(median), y - 6.5, plot.X(median), y + 6.5, colour.Towards(Colour.Ink, 0.35), 2);

        var drawn = double.NegativeInfinity;
        foreach (var value in values)
        {
            if ((value < first || value > last) && plot.X(value) - drawn >= 1)
                plot.Canvas.Dot(drawn = plot.X(value), y, 1.4, colour, Colour.White);
        }
    }
}
