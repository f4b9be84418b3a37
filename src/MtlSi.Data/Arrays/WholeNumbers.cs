namespace MtlSi.Data;

/// <summary>
/// Finds codes beside a compact range of whole numbers. A count or an age thins out towards its ends, so a value past a
/// gap is taken for a code only if it is too frequent for a tail, or if the range ends as abruptly as a scale does.
/// </summary>
internal sealed class WholeNumbers(double[] values)
{
    private const int MostCodes = 5;
    private const int MostScalePoints = 11;
    private const double LeastOccupied = 0.6;

    // In a tail that only falls, m values skip g empty places with a chance below (g + 1)^-m.
    private const double Chance = 0.002;

    // A scale's last point holds at least this many rows, and this share of them.
    private const int AbruptCount = 10;
    private const double AbruptShare = 0.05;

    private readonly Dictionary<double, int> counts = values.CountBy(value => value + 0.0).ToDictionary();

    public double[] Codes()
    {
        double[] levels = [.. counts.Keys.Order()];
        double[] negative = [.. levels.TakeWhile(level => level < 0)];
        var high = HighCodes(levels);
        double[] range = [.. levels.Except(negative).Except(high)];
        return AreNegativeCodes(negative, range) ? [.. negative, .. high] : high;
    }

    // 7, 8 and 9 after a short scale; 77, 88 and 95 to 99; and so on with more digits.
    private static bool IsConventional(double value)
    {
        var digits = NumberText.Format(value);
        var isRepeatedDigit = digits.All(digit => digit == digits[0]) && digits[0] >= (digits.Length < 3 ? '7' : '2');
        var isNearNines = digits is ['9', .., >= '5'] && digits[..^1].All(digit => digit == '9');
        return value > 0 && (isRepeatedDigit || isNearNines);
    }

    private static bool IsCompact(double[] range) =>
        range.Length >= 2 && range.Length >= LeastOccupied * (range[^1] - range[0] + 1);

    // 8 after 4 and 6 goes on in the range's own steps.
    private static double Step(double[] range) => range.Zip(range[1..], (lower, upper) => upper - lower).Min();

    private double[] HighCodes(double[] levels)
    {
        var conventional = Math.Min(levels.Reverse().TakeWhile(IsConventional).Count(), MostCodes);
        for (var count = conventional; count > 0; count--)
        {
            var codes = levels[^count..];
            var range = Array.FindAll(levels[..^count], level => level >= 0);
            if (!IsCompact(range) || !AreMinority(codes) || codes[0] == range[^1] + Step(range))
                continue;
            if (IsTooFrequent(codes, range[^1]) || EndsAbruptly(range, range[^1]))
                return codes;
        }

        return [];
    }

    private bool AreNegativeCodes(double[] negative, double[] range)
    {
        if (negative.Length is 0 or > MostCodes || range.Length < 2 || !AreMinority(negative))
            return false;

        // -2, -1, 1, 2 is a scale with no middle.
        if (negative.Select(level => -level).Order().SequenceEqual(range.Where(level => level > 0)))
            return false;
        var gap = range[0] - negative[^1] - 1;
        var isFar = gap >= Math.Max(3, (range[^1] - range[0]) / 2);
        return isFar
            || (IsCompact(range) && IsTooFrequent(negative, range[0]))
            || (gap > 0 && EndsAbruptly(range, range[0]));
    }

    private bool AreMinority(double[] codes) => 2 * codes.Sum(code => counts[code]) < values.Length;

    private bool IsTooFrequent(double[] codes, double end)
    {
        double EmptyPlaces(double code) =>
            Math.Abs(code - end) - 1 - codes.Count(other => Math.Abs(other - end) < Math.Abs(code - end));
        return codes.Sum(code => counts[code] * Math.Log(EmptyPlaces(code) + 1)) > -Math.Log(Chance);
    }

    private bool EndsAbruptly(double[] range, double end) =>
        range.Length <= MostScalePoints
        && range[^1] - range[0] + 1 == range.Length
        && counts[end] >= Math.Max(AbruptCount, AbruptShare * values.Length);
}
