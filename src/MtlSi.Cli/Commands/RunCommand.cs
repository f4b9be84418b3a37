using System.CommandLine;
using MtlSi.Cli.Display;
using MtlSi.Engine.Publishing;
using MtlSi.Pipeline.Running;

namespace MtlSi.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(Session session) =>
        Create(session, Compiler.Run, "Runs what is not cached, writes the results and prints the findings.");

    /// <summary>
    /// A command that works as <c>run</c> does, on the stages of any compiler, and is named after its purpose.
    /// </summary>
    public static Command Create(
        Session session, Compiler compiler, string description, Func<ParseResult, RunResult, bool>? fails = null)
    {
        var output = CommonOptions.Folder(
            "--out", $"Where the results go. Default: results/NAME{compiler.FolderSuffix} beside the spec.");
        string Folder(ParseResult parsed, CompiledSpec compiled) =>
            parsed.GetValue(output) ?? Terminal.ShortPath(compiled.DefaultResultsFolder);

        return new GraphOptions(session, compiler).Attach(
            new Command(compiler.Purpose, description) { output },
            (parsed, compiled) => ResultsFolder.CheckPlace(Folder(parsed, compiled)),
            (parsed, result) =>
            {
                Finish(session.Terminal, result, Folder(parsed, result.Source));
                return fails?.Invoke(parsed, result) == true ? ExitCode.Failed : ExitCode.Done;
            });
    }

    private static void Finish(Terminal terminal, RunResult result, string folder)
    {
        var kept = result.Publish(folder);
        terminal.Print(result.Output.Findings.TrimEnd() + "\n");
        terminal.Tell([.. result.Output.Notices, .. kept]);

        var ran = result.Stages.Count(stage => stage.Ran);
        var report = result.Output.Files.FirstOrDefault(file => file.Name is "report.html" or "report.tex");
        terminal.Print($"Results: {folder} ({Wording.Count(ran, "stage")} ran, {result.Stages.Length - ran} cached)");
        if (report is not null)
            terminal.Print($"Report:  {Path.Combine(folder, report.Name)}");
    }
}
