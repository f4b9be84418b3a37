using System.Diagnostics;
using System.Text;

namespace MtlSi.Cli.Tests;

/// <summary>A process that a test started. It is killed if the test leaves it running.</summary>
internal sealed class Child : IDisposable
{
    /// <summary>Only a guard against a hang, so far above any real time.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();
    private readonly Thread[] readers;

    public Child(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        Process = Process.Start(start);
        readers = [Collect(Process.StandardOutput, output), Collect(Process.StandardError, error)];
    }

    public Process Process { get; }

    public static void Await(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(50))
            Assert.True(clock.Elapsed < Patience, "what was awaited never happened");
    }

    public void AwaitText(string text)
    {
        bool HasText() => Text(output).Contains(text) || Text(error).Contains(text);
        Await(() => HasText() || Array.TrueForAll(readers, reader => !reader.IsAlive));
        Assert.True(HasText(), $"the process ended without '{text}':\n{Text(output)}\n{Text(error)}");
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {Process.Id}"]);
        kill.WaitForExit();
    }

    public Outcome Finish()
    {
        using (this)
        {
            Process.StandardInput.Close();
            Assert.True(
                Process.WaitForExit(Patience) && Array.TrueForAll(readers, reader => reader.Join(Patience)),
                "the process hangs");
            return new Outcome(Process.ExitCode, Text(output), Text(error));
        }
    }

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit();
    }

    private static string Text(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }

    private static Thread Collect(StreamReader stream, StringBuilder text)
    {
        var thread = new Thread(() =>
        {
            var buffer = new char[256];
            while (stream.Read(buffer) is > 0 and var count)
            {
                lock (text)
                    text.Append(buffer, 0, count);
            }
        })
        { IsBackground = true };
        thread.Start();
        return thread;
    }
}
