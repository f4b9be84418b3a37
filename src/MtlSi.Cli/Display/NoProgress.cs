namespace MtlSi.Cli.Display;

/// <summary>Passes on the notices of a run, and says nothing of its stages.</summary>
internal sealed class NoProgress(Terminal terminal) : ProgressDisplay
{
    public override void Noticed(Notice notice) => terminal.Tell([notice]);

    public override void Dispose()
    {
    }

    protected override void Ended(string name, double seconds)
    {
    }
}
