namespace MtlSi.Data;

/// <summary>Spots values such as -999 that stand for "missing" although the spec does not say so.</summary>
internal static class UndeclaredCodes
{
    /// <summary>No code is smaller in size.</summary>
    public const double Smallest = 9;

    public static bool IsCode(double value) => value is -9 or -88 or -99 or 99
        || Math.Abs(value) is 555 or 666 or 777 or 888 or 997 or 998 or 999 or 999.9 or 7777 or 8888 or 9998 or 9999 or 99999 or 999999;

    /// <summary>The codes that stand well apart from the column's other values.</summary>
    public static double[] In(double[] column)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        var codes = new SortedSet<double>();
        foreach (var value in column)
        {
            if (IsCode(value))
                codes.Add(value);
            else if (double.IsFinite(value))
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        // 99 and -9 are ordinary values too, so they must lie farther out.
        return [.. codes.Where(code => (code <= -99 && low >= 0)
            || (low <= high && Math.Max(low - code, code - high) > (Math.Abs(code) > 99 ? 1 : 2) * Math.Max(high - low, 2)))];
    }
}
