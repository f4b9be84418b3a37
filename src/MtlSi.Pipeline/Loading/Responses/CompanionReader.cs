using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Reads the times, strata and offset of a task, on rows that have its response.</summary>
internal sealed class CompanionReader(RowSet rows, BoundTask bound, string task)
{
    /// <summary>What a task's strata are joined by.</summary>
    private const string Separator = ", ";

    // Offsets that differ by this much stand for exposures that differ by a factor of 10^17.
    private const double WidestOffsets = 40;

    public Companions Read()
    {
        var read = new Companions(
            Numbers(bound.Time, "time"), Numbers(bound.Entry, "entry"), Strata(), Numbers(bound.Offset, "offset"));
        foreach (var (row, time) in (read.Times ?? []).Index())
        {
            if (read.Entries is null && time < 0)
                throw Mistake(bound.Time!, row, $"time is {Words.Of(time)}; correct it, or list it under 'missing'");
            if (read.Entries?[row] > time)
            {
                throw Mistake(bound.Entry!, row,
                    $"entry is {Words.Of(read.Entries[row])}, after its time of {Words.Of(time)}; give both on one " +
                    "scale, such as age, or leave the row out with 'where'");
            }
        }

        return read;
    }

    /// <summary>An exposure is often given where its logarithm is meant.</summary>
    public Notice[] CheckOffset(Companions read)
    {
        double[] known = [.. (read.Offset ?? []).Where(double.IsFinite)];
        if (known is [])
            return [];
        var (least, most) = (known.Min(), known.Max());
        if (most - least > WidestOffsets)
        {
            throw Mistake(bound.Offset!, Array.IndexOf(read.Offset!, most),
                $"offset is {Words.Of(most)}, and elsewhere {Words.Of(least)}; it is added to a logarithm, so for an " +
                "exposure write  offset: log(NAME)");
        }

        bool IsLog(string name) => name.Contains("log", StringComparison.OrdinalIgnoreCase)
            || name.StartsWith("ln", StringComparison.OrdinalIgnoreCase);
        if (bound.Offset!.Column is not { } column || least < 0 || IsLog(column))
            return [];
        var written = Canonical.Name(column);
        return
        [
            Notice.Warning("offset-not-logged",
                $"The offset of task '{task}' is '{column}' as it is. If that is an exposure, such as a time, write  " +
                $"offset: log({written})  and if it is a logarithm already,  offset: 1 * {written}"),
        ];
    }

    /// <summary>Why a row cannot be fitted; null if it can.</summary>
    public static string? Lack(Companions read, int row) =>
        read.Times?[row] is double.NaN ? "no time"
        : read.Entries?[row] is double.NaN ? "no entry"
        : read.Strata is { } strata && strata[row] is null ? "no stratum"
        : read.Offset?[row] is double.NaN ? "no offset"
        : read.Entries is { } entries && entries[row] == read.Times![row] ? "no time between entry and exit"
        : null;

    private double[]? Numbers(BoundExpression? expression, string key)
    {
        if (expression is null || rows.Evaluate(expression) is not { } values)
            return null;
        if (values.Numbers is { } numbers)
            return numbers;
        var row = Array.FindIndex(values.Texts!, text => text is not null);
        var remedy = key == "offset" ? "" : "; for dates write a difference, such as  days(end - start)";
        if (row < 0)
            return Arrays.Filled(rows.Rows, double.NaN);
        throw Mistake(expression, row, $"{key} is '{Excerpt.Of(values.Texts![row])}', and must be a number{remedy}");
    }

    private string?[]? Strata()
    {
        var columns = Array.ConvertAll(bound.Strata, rows.Labels);
        string? OfRow(int row) => columns.Any(labels => labels[row] is null)
            ? null
            : string.Join(Separator, columns.Select(labels => labels[row]));
        return columns is [] ? null : Array.ConvertAll(Arrays.Indices(rows.Rows), OfRow);
    }

    private InputException Mistake(BoundExpression expression, int row, string trouble) => new(
        (expression.Columns is [var column, ..] ? $"{rows.Place(column, row)}: " : "")
        + $"in task '{task}' the {trouble}");
}
