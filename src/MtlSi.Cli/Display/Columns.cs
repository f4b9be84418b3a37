namespace MtlSi.Cli.Display;

/// <summary>Plain text tables.</summary>
internal static class Columns
{
    /// <summary>One line for each row, each ending in a line break.</summary>
    public static string Align(IEnumerable<string[]> rows)
    {
        var all = rows.ToList();
        var count = all.FirstOrDefault()?.Length ?? 0;
        int[] widths = [.. Enumerable.Range(0, count).Select(column => all.Max(row => row[column].Length))];
        return string.Concat(
            all.Select(row =>
                string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd() + "\n"));
    }

    public static string Size(long bytes) => bytes switch
    {
        < 1000 => $"{bytes} B",
        < 999_950 => $"{bytes / 1e3:0.0} kB",
        < 999_950_000 => $"{bytes / 1e6:0.0} MB",
        _ => $"{bytes / 1e9:0.0} GB",
    };

    public static string Duration(double seconds) =>
        seconds < 60 ? $"{seconds:0.00} s" : $"{(int)seconds / 60} min {(int)seconds % 60} s";
}
