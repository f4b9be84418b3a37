using MtlSi.Cli.Display;
using MtlSi.Engine.Storage;

namespace MtlSi.Cli;

/// <summary>One call of the program.</summary>
internal sealed class Session(string[] arguments, Terminal terminal, CancellationToken cancellation)
{
    private int interrupted;

    public string[] Arguments => arguments;

    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => cancellation;

    /// <summary>How long work may take to wind down after Ctrl-C.</summary>
    public TimeSpan TimeToStop { get; set; } = TimeSpan.FromSeconds(0.5);

    /// <summary>Runs a command's action, and turns whatever it throws into a message and an exit code.</summary>
    /// <param name="jobs">The most threads; by default one for each core.</param>
    /// <param name="action">Gives the exit code.</param>
    /// <param name="tell">Takes the message, in place of the terminal.</param>
    public int Guard(int? jobs, Func<int> action, Action<string>? tell = null)
    {
        try
        {
            using var budget = Work.Begin(jobs ?? Environment.ProcessorCount, cancellation);
            return action();
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return Interrupted();
        }
        catch (Exception error)
        {
            var message = Environment.GetEnvironmentVariable("MTLSI_TRACE") == "1" ? error.ToString() : Explain(error);
            Disk.Attempt(() => (tell ?? terminal.Tell)(message));
            return error is InputException ? ExitCode.WrongInput : ExitCode.Failed;
        }
    }

    public int Interrupted()
    {
        if (Interlocked.Exchange(ref interrupted, 1) == 0)
        {
            terminal.Progress?.Dispose();
            terminal.Tell("Stopped. The next run goes on from the stages that are in the cache.");
        }

        return ExitCode.Interrupted;
    }

    private static string Explain(Exception error) => error switch
    {
        InputException or ComputationException => error.Message,
        OutOfMemoryException =>
            "mtlsi: out of memory; use fewer --jobs, set preprocess.pca, or move to a larger machine",
        _ when Disk.Failed(error) => $"mtlsi: {error.Message}",
        _ => $"mtlsi: a fault in mtlsi itself stopped the run ({error.GetType().Name}: {error.Message})\n"
            + "Please report it, with what the same command prints when MTLSI_TRACE=1 is set.",
    };
}
