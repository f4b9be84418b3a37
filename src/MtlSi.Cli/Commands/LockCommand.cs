using System.CommandLine;
using System.Text;
using MtlSi.Cli.Display;
using MtlSi.Engine.Storage;
using MtlSi.Pipeline.Running;
using MtlSi.Pipeline.Running.Locking;

namespace MtlSi.Cli.Commands;

internal static class LockCommand
{
    public static Command Create(Session session) => new GraphOptions(session, Compiler.Run).Attach(
        new Command(
            "lock",
            "Writes NAME.lock.json beside the spec: its settings, input hashes, selected sets and intervals."),
        (_, compiled) => CheckPlace(compiled),
        (_, result) => Write(session.Terminal, result));

    public static string PathOf(CompiledSpec compiled) => Terminal.ShortPath(LockFile.PathOf(compiled.Spec));

    public static string Contents(LockFile file) =>
        $"{Wording.Count(file.Inputs.Length, "input")} and "
        + $"{Wording.Count(file.Tables.Sum(table => table.Rows.Length), "row")} of results";

    public static void CheckPlace(CompiledSpec compiled)
    {
        if (PathOf(compiled) is var path && File.Exists(path))
            LockFormat.CheckReplaceable(File.ReadAllText(path), path);
    }

    public static int Write(Terminal terminal, RunResult result)
    {
        var (path, file) = (PathOf(result.Source), LockFile.Of(result.Source) with { Tables = result.Output.Summary });
        try
        {
            AtomicFile.Write(
                path, isPrivate: false, stream => stream.Write(Encoding.UTF8.GetBytes(LockFormat.Write(file))));
        }
        catch (Exception error) when (Disk.Failed(error))
        {
            throw new ComputationException($"{path}: cannot write the lock ({Disk.Reason(error)})", error);
        }

        terminal.Tell(result.Output.Notices);
        terminal.Print($"Wrote {path}: the settings, {Contents(file)}. Commit it beside the spec.");
        return ExitCode.Done;
    }
}
