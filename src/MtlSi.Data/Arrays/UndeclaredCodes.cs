namespace MtlSi.Data;

/// <summary>Spots values such as -999 that stand for "missing" although the spec does not say so.</summary>
internal static class UndeclaredCodes
{
    /// <summary>No well-known code is smaller in size.</summary>
    public const double Smallest = 9;

    // With fewer values, any gap may be chance.
    private const int FewestValues = 12;
    private const int MostNegativeCodes = 5;

    // Every other code is a whole number.
    private const double FractionalCode = 999.9;

    /// <summary>Whether the value is a code that is known in many fields.</summary>
    public static bool IsCode(double value) => value is -9 or -88 or -99 or 99
        || Math.Abs(value) is 222 or 333 or 444 or 555 or 666 or 777 or 888 or 997 or 998 or 999 or FractionalCode
            or 7777 or 8888 or 9998 or 9999 or 99999 or 999999;

    /// <summary>The values that stand apart from the rest of a column as codes do, in ascending order.</summary>
    public static double[] In(double[] column)
    {
        if (!Array.Exists(column, value => double.IsInteger(value) || Math.Abs(value) == FractionalCode))
            return [];

        var known = WellKnown(column);
        var rest = Array.FindAll(column, value => double.IsFinite(value) && !known.Contains(value));
        if (rest.Length < FewestValues)
            return known;
        var small = Array.TrueForAll(rest, double.IsInteger) ? new WholeNumbers(rest).Codes() : WholeNegatives(rest);
        rest = Array.FindAll(rest, value => !small.Contains(value));
        double[] zero = HasStrayZeros(rest) ? [0] : [];
        return [.. known.Concat(small).Concat(zero).Order()];
    }

    private static double[] WellKnown(double[] column)
    {
        var low = double.PositiveInfinity;
        var high = double.NegativeInfinity;
        var codes = new SortedSet<double>();
        foreach (var value in column)
        {
            if (IsCode(value))
            {
                codes.Add(value);
            }
            else if (double.IsFinite(value))
            {
                low = Math.Min(low, value);
                high = Math.Max(high, value);
            }
        }

        return [.. codes.Where(code => (code <= -99 && low >= 0) || (low <= high && IsFar(code, low, high)))];
    }

    private static bool IsFar(double code, double low, double high)
    {
        // 99, -9 and the lower of ABCD's codes are ordinary values too, so they must lie farther out.
        var ranges = Math.Abs(code) >= 555 ? 1 : 2;
        return Math.Max(low - code, code - high) > ranges * Math.Max(high - low, 2);
    }

    // A measure that is never negative, but for a few whole numbers: -1 among body mass indices.
    private static double[] WholeNegatives(double[] values)
    {
        var negative = Array.FindAll(values, value => value < 0);
        if (negative.Length == 0
            || 2 * negative.Length > values.Length
            || !Array.TrueForAll(negative, double.IsInteger))
            return [];
        var others = Array.FindAll(values, value => value >= 0);
        double[] codes = [.. negative.Distinct()];
        var isApart = others.Min() - codes.Max() > 2 * Deviation(others);

        // Scores in halves reach -1 by way of -0.5, so a few of them at -1 alone prove little.
        var isRepeated = negative.Length >= 3 && others.Distinct().Count() >= FewestValues;
        return codes.Length <= MostNegativeCodes && (isApart || isRepeated) ? codes : [];
    }

    // A thickness or a volume is never near zero, so that a zero means that it was not measured.
    private static bool HasStrayZeros(double[] values)
    {
        const int FewestLevels = 5;
        if (!values.Contains(0) || values.Min() < 0)
            return false;
        var others = Array.FindAll(values, value => value > 0);
        return 2 * others.Length > values.Length
            && others.Min() > Math.Max(2 * Deviation(others), Array.TrueForAll(others, double.IsInteger) ? 4 : 0)
            && others.Distinct().Count() >= FewestLevels;
    }

    private static double Deviation(double[] values)
    {
        var mean = values.Average();
        return Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
    }
}
