using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Loading;

/// <summary>The notices of loading, and the rows that each step kept, summed over the cohorts.</summary>
internal sealed class LoadLog
{
    public const string Read = "in the files";
    public const string Repeats = "one row a subject, by where";
    public const string Joined = "in every source";
    public const string Marked = "not marked as dropped";
    public const string Decided = "where can be decided";
    public const string Passed = "where holds";
    public const string Weighted = "with a weight above 0";
    public const string Responded = "with a response";
    public const string Complete = "with no missing predictor or covariate";

    private static readonly string[] Steps =
        [Read, Repeats, Joined, Marked, Decided, Passed, Weighted, Responded, Complete];

    private readonly Dictionary<string, RowCount> counts = [];

    public List<Notice> Notices { get; } = [];

    public ImputedColumn[] Imputed { get; set; } = [];

    /// <summary>The first step, and each later one that dropped rows.</summary>
    public RowCount[] RowCounts()
    {
        var left = counts[Read].Kept;
        var shown = Steps.Where(counts.ContainsKey)
            .Select(step => counts[step])
            .Where(count => count.Step == Read || count.Dropped > 0);
        return [.. shown.Select(count => count with { Kept = left -= count.Dropped })];
    }

    public void Count(string step, int kept, int dropped) =>
        counts[step] = counts.GetValueOrDefault(step) is { } earlier
            ? new RowCount(step, earlier.Kept + kept, earlier.Dropped + dropped)
            : new RowCount(step, kept, dropped);

    /// <summary>
    /// Keeps the rows that pass a test, and counts the rest. A notice says why they went, where there is a reason.
    /// </summary>
    public int[] Filter(
        string step,
        RowSet rows,
        Func<int, bool> keep,
        Severity severity = Severity.Note,
        string? code = null,
        string? reason = null,
        string hint = "")
    {
        var kept = rows.Where(keep);
        Count(step, kept.Length, rows.Rows - kept.Length);
        if (kept.Length < rows.Rows && code is not null)
        {
            Notices.Add(new Notice(
                severity,
                code,
                $"{rows.Rows - kept.Length:N0} of {Wording.Count(rows.Rows, "row")} left out: {reason}"
                    + (hint == "" ? "." : hint),
                severity == Severity.Note
                    ? null
                    : [.. RowSet.Pick(rows.Subjects, rows.Where(row => !keep(row))).Distinct()]));
        }

        return kept;
    }
}
