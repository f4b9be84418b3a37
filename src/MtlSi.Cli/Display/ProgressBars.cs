using System.Collections.Concurrent;
using Spectre.Console;

namespace MtlSi.Cli.Display;

/// <summary>
/// For a terminal: a bar for each running stage. A quick run ends before any is drawn, and never loads the drawing
/// code.
/// </summary>
internal sealed class ProgressBars : ProgressDisplay
{
    private const double LongSeconds = 0.5;

    private readonly ConcurrentQueue<string> lines = new();
    private readonly TaskCompletionSource stop = new();
    private readonly Terminal terminal;
    private readonly Thread painter;

    public ProgressBars(Terminal terminal)
    {
        this.terminal = terminal;
        painter = new Thread(Watch) { IsBackground = true };
        painter.Start();
    }

    public override void Noticed(Notice notice) => lines.Enqueue(Terminal.Describe(notice));

    public override void Dispose()
    {
        stop.TrySetResult();
        painter.Join();
    }

    protected override void Ended(string name, double seconds)
    {
        if (seconds >= LongSeconds)
            lines.Enqueue($"{name}: done in {Columns.Duration(seconds)}");
    }

    private bool Pause() => !stop.Task.Wait(100);

    private void Watch() => Engine.Storage.Disk.Attempt(() =>
    {
        for (var goesOn = true; goesOn;)
        {
            goesOn = Pause();
            while (lines.TryDequeue(out var line))
                terminal.Tell(line);
            if (goesOn && Running().Any(activity => activity.Seconds >= LongSeconds))
                Draw();
        }
    });

    private void Draw()
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(Console.Error),
                Interactive = InteractionSupport.Yes,
            });
        var progress = console.Progress().AutoClear(true).AutoRefresh(false).HideCompleted(true)
            .Columns(
                new TaskDescriptionColumn { Alignment = Justify.Left },
                new ProgressBarColumn(),
                new PercentageColumn(),
                new ElapsedTimeColumn());
        progress.Start(context =>
        {
            var bars = new Dictionary<string, ProgressTask>();
            do
            {
                var running = Running();
                foreach (var name in bars.Keys.Except(running.Select(activity => activity.Name)).ToList())
                {
                    bars[name].StopTask();
                    bars.Remove(name);
                }

                foreach (var activity in running)
                {
                    if (!bars.TryGetValue(activity.Name, out var bar))
                        bar = bars[activity.Name] = context.AddTask(Markup.Escape(Terminal.Harmless(activity.Name)));
                    (bar.IsIndeterminate, bar.Value) = (activity.Share == 0, Math.Min(99, 100 * activity.Share));
                }

                while (lines.TryDequeue(out var line))
                    console.WriteLine(Terminal.Harmless(line));
                context.Refresh();
            }
            while (Pause());
        });
    }
}
