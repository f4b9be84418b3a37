using System.CommandLine;
using MtlSi.Cli.Display;
using MtlSi.Pipeline.Running;
using MtlSi.Pipeline.Running.Locking;

namespace MtlSi.Cli.Commands;

internal static class VerifyCommand
{
    private const int MostLines = 40;

    private const string LineEndRemedy =
        "Git may rewrite line ends when it checks a file out. To stop that, name the data in .gitattributes, as in "
        + "'*.csv -text', then commit the files as they were locked, or delete them and check them out again.";

    public static Command Create(Session session)
    {
        var common = new CommonOptions();
        var tolerance = new Option<double?>("--tolerance")
        {
            Description = "How far any number may be from the lock's, as a share of its size or its interval's width. "
                + "Default: 1e-6, and for the results of a line search its resolution.",
            HelpName = "SHARE",
            CustomParser = result =>
                CommonOptions.Number(result, "a number from 0 to below 1", share => share is >= 0 and < 1),
        };

        // Taken and never used, so that a script can give every command the same options.
        common.Cache.Hidden = true;
        var command = new Command(
            "verify", "Recomputes with no cache and compares with NAME.lock.json. Writes nothing.")
        {
            common.Spec, common.Set, common.Jobs, common.Cache, tolerance,
        };
        command.SetAction(parsed => session.Guard(parsed.GetValue(common.Jobs), () => Verify(
            session.Terminal,
            CompiledSpec.Load(parsed.GetRequiredValue(common.Spec), parsed.GetValue(common.Set)),
            parsed.GetValue(tolerance))));
        return command;
    }

    public static int Verify(Terminal terminal, CompiledSpec compiled, double? tolerance)
    {
        var path = LockCommand.PathOf(compiled);
        if (!File.Exists(path))
            throw new InputException($"{path}: there is no lock to compare with; write one with 'mtlsi lock'");
        var locked = LockFormat.Read(File.ReadAllText(path), path);
        var now = LockFile.Of(compiled);

        // Told before the computing, which may be long, or may fail for this very reason.
        var sources = SourceComparison.Of(locked, now, compiled.Graph);
        Show(terminal, sources.ConvertAll(difference => difference.Line));
        using (var progress = terminal.ShowProgress())
            now = now with { Tables = compiled.Run(cache: null, observer: progress).Output.Summary };
        var results = ResultComparison.Of(locked, now, tolerance);
        Show(terminal, results);

        if (locked.Release != Product.Version)
            terminal.Print($"The lock was written by mtlsi {locked.Release}; this is {Product.Version}.");
        if (sources.Count + results.Count == 0)
        {
            var limit = tolerance is null ? "the default tolerances" : $"{tolerance:0.###e0}";
            terminal.Print($"Verified: the settings, {LockCommand.Contents(locked)} match {path}, within {limit}.");
            return ExitCode.Done;
        }

        terminal.Print($"Differs from {path}: {Wording.Count(sources.Count, "difference")} in the settings and inputs, "
            + $"{results.Count} in the results.");
        if (sources.Exists(difference => difference.OnlyLineEnds))
            terminal.Print(LineEndRemedy);
        if (results.Count > 0 && ResultComparison.Of(locked, now, tolerance: null).Count == 0)
            terminal.Print("The results are within the default tolerances, which apply without --tolerance.");
        else if (results.Count > 0 || sources.Exists(difference => !difference.OnlyLineEnds))
        {
            terminal.Print(
                "If that is intended, run 'mtlsi lock' again. If the lock was damaged, restore it from git.");
        }

        return ExitCode.Failed;
    }

    private static void Show(Terminal terminal, List<string> differences)
    {
        foreach (var line in differences.Take(MostLines))
            terminal.Print(line);
        if (differences.Count > MostLines)
            terminal.Print($"... and {differences.Count - MostLines} more");
    }
}
