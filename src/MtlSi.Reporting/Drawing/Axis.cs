using MtlSi.Reporting.Model;

namespace MtlSi.Reporting.Drawing;

/// <summary>A range of values with round ticks.</summary>
internal sealed record Axis(string Title, double Low, double High, bool IsLog, double[] Ticks, string[] Labels)
{
    /// <summary>A linear axis that holds the finite values with a margin.</summary>
    public static Axis Linear(string title, IEnumerable<double> values, int tickCount = 5, double margin = 0.04)
    {
        var (low, high) = Range(values, double.NegativeInfinity) ?? (0, 1);
        if (high - low <= 1e-9 * Math.Max(Math.Abs(low), Math.Abs(high)))
            (low, high) = low == 0 ? (-1, 1) : (low - 0.1 * Math.Abs(low), high + 0.1 * Math.Abs(high));
        (low, high) = (low - margin * (high - low), high + margin * (high - low));

        var power = Math.Pow(10, Math.Floor(Math.Log10((high - low) / tickCount)));
        var step = power * ((high - low) / tickCount / power) switch { < 1.3 => 1, < 2.9 => 2, < 7 => 5, _ => 10 };
        var ticks = new List<double>();
        for (var i = Math.Ceiling(low / step - 1e-9); i * step <= high + 1e-9 * step && ticks.Count < 20; i++)
            ticks.Add(i * step);
        return new(title, low, high, false, [.. ticks], Array.ConvertAll([.. ticks], tick => Numbers.Tick(tick, step)));
    }

    /// <summary>
    /// A logarithmic axis for the positive values, or a linear one where they span too little for it to help.
    /// </summary>
    public static Axis Log(string title, double[] values)
    {
        if (Range(values, 0) is not var (low, high) || high < 3 * low)
            return Linear(title, values);
        var (margin, decades) = (Math.Pow(high / low, 0.04), Math.Log10(high / low));
        (low, high) = (low / margin, high * margin);
        double[] multiples = decades < 1 ? [1, 1.5, 2, 3, 5, 7] : decades < 2.2 ? [1, 2, 5] : [1];
        var ticks = new List<double>();
        for (var power = Math.Floor(Math.Log10(low)); power <= Math.Log10(high); power += Math.Ceiling(decades / 5))
        {
            foreach (var multiple in multiples)
            {
                if (multiple * Math.Pow(10, power) is var tick && tick >= low && tick <= high)
                    ticks.Add(tick);
            }
        }

        return new($"{title} (log scale)", low, high, true, [.. ticks], Array.ConvertAll([.. ticks], Numbers.Plain));
    }

    /// <summary>Drops the ticks between whole numbers.</summary>
    public Axis Whole()
    {
        var ticks = Array.FindAll(Ticks, tick => Math.Abs(tick - Math.Round(tick)) < 1e-9);
        return this with { Ticks = ticks, Labels = Array.ConvertAll(ticks, tick => Numbers.Fixed(tick, 0)) };
    }

    public bool Holds(double value) => value >= Low && value <= High;

    /// <summary>Where a value lies, from 0 to 1. One beyond an end lies on it.</summary>
    public double Share(double value)
    {
        var share = IsLog ? Math.Log(value / Low) / Math.Log(High / Low) : (value - Low) / (High - Low);
        return double.IsNaN(share) ? 0 : Math.Clamp(share, 0, 1);
    }

    private static (double Low, double High)? Range(IEnumerable<double> values, double above)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
        {
            if (double.IsFinite(value) && value > above)
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        return low <= high ? (low, high) : null;
    }
}
