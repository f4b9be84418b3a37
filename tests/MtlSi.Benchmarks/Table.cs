namespace MtlSi.Benchmarks;

/// <summary>Prints the results as rows of one Markdown table.</summary>
internal static class Table
{
    private const int StagesShown = 3;

    public static void Heading()
    {
        string[] columns = ["work", "MtlSi", "against", "its time", "ratio", "memory", "longest stages, in seconds"];
        Print(columns);
        Print([.. columns.Select(_ => "---")]);
    }

    public static void Row(string work, ToolRun run, string against = "", double? theirs = null)
    {
        var memory = $"{run.Process.PeakMemory:F2} GiB, {run.Process.PeakPrivateMemory:F2} beside files";
        var longest = run.Stages.OrderByDescending(stage => stage.Seconds).Take(StagesShown);
        var stages = string.Join(", ", longest.Select(stage => $"{stage.Name} {stage.Seconds:F2}"));
        Print([.. Comparison(work, run.Seconds, against, theirs), memory, stages]);
    }

    public static void Row(string work, double seconds, string against, double? theirs) =>
        Print([.. Comparison(work, seconds, against, theirs), "", ""]);

    /// <summary>The largest relative errors of the eigenvalues in the row above.</summary>
    public static void Errors(double? ours, string against = "", double? theirs = null) =>
        Print(["its eigenvalues' largest relative error", $"{ours:0.0e0}", against, $"{theirs:0.0e0}", "", "", ""]);

    private static string[] Comparison(string work, double ours, string against, double? theirs) =>
        [work, Seconds(ours), against, Seconds(theirs), theirs is null ? "" : $"{Digits(ours / theirs.Value, 2)}x"];

    private static string Seconds(double? seconds) => seconds is null ? "" : $"{Digits(seconds.Value, 3)} s";

    // Significant digits, but never an exponent.
    private static string Digits(double value, int digits)
    {
        var decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(value)));
        return value.ToString($"F{decimals}");
    }

    private static void Print(string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
