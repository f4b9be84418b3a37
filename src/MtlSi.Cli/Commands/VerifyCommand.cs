using System.CommandLine;
using MtlSi.Cli.Display;
using MtlSi.Pipeline.Running;
using MtlSi.Pipeline.Running.Locking;

namespace MtlSi.Cli.Commands;

internal static class VerifyCommand
{
    private const int MostLines = 40;

    public static Command Create(Session session)
    {
        var common = new CommonOptions();
        var tolerance = new Option<double?>("--tolerance")
        {
            Description = "How far a number may be from the lock's, as a share of its size or its interval's width. Default: 1e-6.",
            HelpName = "SHARE",
            CustomParser = result => CommonOptions.Number(result, "a number from 0 to below 1", share => share is >= 0 and < 1),
        };

        // Taken and never used, so that a script can give every command the same options.
        common.Cache.Hidden = true;
        var command = new Command("verify", "Recomputes with no cache and compares with NAME.lock.json. Writes nothing.")
        {
            common.Spec, common.Set, common.Jobs, common.Cache, tolerance,
        };
        command.SetAction(parsed => session.Guard(parsed.GetValue(common.Jobs), () => Verify(
            session.Terminal,
            CompiledSpec.Load(parsed.GetRequiredValue(common.Spec), parsed.GetValue(common.Set)),
            parsed.GetValue(tolerance) ?? LockComparison.DefaultTolerance)));
        return command;
    }

    private static int Verify(Terminal terminal, CompiledSpec compiled, double tolerance)
    {
        var path = LockCommand.PathOf(compiled);
        if (!File.Exists(path))
            throw new InputException($"{path}: there is no lock to compare with; write one with 'mtlsi lock'");
        var locked = LockFormat.Read(File.ReadAllText(path), path);

        // Told before the computing, which may be long, or may fail for this very reason.
        var sources = Show(terminal, LockComparison.OfSources(locked, LockFile.Of(compiled)));
        RunResult result;
        using (var progress = terminal.ShowProgress())
            result = compiled.Run(cache: null, observer: progress);
        var rows = Show(terminal, LockComparison.OfResults(locked.Tables, result.Output.Summary, tolerance));

        if (locked.Release != Product.Version)
            terminal.Print($"The lock was written by mtlsi {locked.Release}; this is {Product.Version}.");
        terminal.Print(sources + rows == 0
            ? $"Verified: the settings, {LockCommand.Contents(locked)} match {path}, within {tolerance:0.###e0}."
            : $"Differs from {path}: {Wording.Count(sources, "difference")} in the settings and inputs, {rows} in the results. "
                + "If that is intended, run 'mtlsi lock' again.");
        return sources + rows == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private static int Show(Terminal terminal, IEnumerable<string> differences)
    {
        var all = differences.ToList();
        foreach (var line in all.Take(MostLines))
            terminal.Print(line);
        if (all.Count > MostLines)
            terminal.Print($"... and {all.Count - MostLines} more");
        return all.Count;
    }
}
