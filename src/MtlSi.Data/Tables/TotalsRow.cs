namespace MtlSi.Data;

/// <summary>
/// Spots the row of sums or means that a spreadsheet has at its foot, which would be a wild outlier or a made-up
/// subject.
/// </summary>
internal static class TotalsRow
{
    private const int ColumnsCompared = 30;

    private static readonly string[] Labels =
        ["total", "totals", "grand total", "sum", "mean", "average", "gesamt", "summe", "mittelwert"];

    /// <summary>
    /// With a label such as Total, one column that adds up is enough. With none, all must, and there must be several.
    /// </summary>
    public static bool IsLast(ArrayView numbers, string firstCell)
    {
        var (compared, sums, means) = (0, 0, 0);
        for (var column = 0; column < Math.Min(numbers.Columns, ColumnsCompared) && numbers.Rows > 3; column++)
        {
            var values = numbers.Column(column);
            var (last, above) = (values[^1], Array.FindAll(values[..^1], double.IsFinite));
            if (!double.IsFinite(last) || above.Count(value => value != 0) < 3
                || !above.AsSpan().ContainsAnyExcept(above[0]))
                continue;
            compared++;
            sums += Math.Abs(above.Sum() - last) < 1e-6 * Math.Abs(last) ? 1 : 0;
            means += Math.Abs(above.Average() - last) < 5e-3 * Math.Abs(last) ? 1 : 0;
        }

        return Labels.Contains(firstCell.TrimEnd(':'), StringComparer.OrdinalIgnoreCase)
            ? sums > 0 || 2 * means > compared
            : sums == compared && compared > 1 && numbers.Rows > 6;
    }
}
