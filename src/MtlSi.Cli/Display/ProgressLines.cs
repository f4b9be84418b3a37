namespace MtlSi.Cli.Display;

/// <summary>For logs and pipes: a line when a stage ends, and a few while a long one runs.</summary>
internal sealed class ProgressLines : ProgressDisplay
{
    private const double FirstReportSeconds = 5;

    private readonly Dictionary<string, double> nextReport = [];
    private readonly Terminal terminal;
    private readonly Timer timer;

    public ProgressLines(Terminal terminal)
    {
        this.terminal = terminal;
        timer = new Timer(_ => Report(), null, TimeSpan.FromSeconds(FirstReportSeconds), TimeSpan.FromSeconds(1));
    }

    public override void Noticed(Notice notice) => terminal.Tell([notice]);

    public override void Dispose() => timer.Dispose();

    protected override void Ended(string name, double seconds) =>
        terminal.Tell($"{name}: done in {Columns.Duration(seconds)}");

    private void Report()
    {
        lock (nextReport)
        {
            foreach (var activity in Running()
                .Where(activity => activity.Seconds >= nextReport.GetValueOrDefault(activity.Name, FirstReportSeconds)))
            {
                nextReport[activity.Name] = activity.Seconds + Math.Max(FirstReportSeconds, activity.Seconds / 4);
                var state = activity.Share > 0 ? $"{Math.Floor(activity.Share * 100)}% done" : "still running";
                Engine.Storage.Disk.Attempt(
                    () => terminal.Tell($"{activity.Name}: {state} after {Columns.Duration(activity.Seconds)}"));
            }
        }
    }
}
