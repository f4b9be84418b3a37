using System.Text.RegularExpressions;
using MtlSi.Cli.Display;

namespace MtlSi.Cli.Tests;

/// <summary>The pages on commands, reproducing and Slurm, against the program.</summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly Workspace workspace = new();

    public ManualTests() => workspace.Scratch.Write("meats.yaml", Workspace.Analysis.Replace("version: 1", "version: 2"));

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Every_command_and_option_is_named()
    {
        var page = Page("commands");
        var root = CommandLine.Define(new Session([], new Terminal(TextWriter.Null, TextWriter.Null), default));
        foreach (var command in root.Subcommands.Where(command => !command.Hidden))
        {
            foreach (var name in command.Options.Where(option => !option.Hidden).Select(option => option.Name).Append(command.Name))
                Assert.Matches($"[` ]{name}[` =]", page);
        }
    }

    [Fact]
    public void The_examples_run_and_print_what_the_pages_show()
    {
        var commands = Blocks("commands", "sh").Concat(Blocks("reproducing", "sh")).SelectMany(block => block.Split('\n'));
        foreach (var line in commands.Where(line => line.StartsWith("mtlsi ", StringComparison.Ordinal)))
            Call(line).Succeeded();

        Workspace.Call("clean", "--cache", workspace.Cache).Succeeded();
        Assert.NotEmpty(Blocks("reproducing", "console"));
        foreach (var lines in Blocks("reproducing", "console").Select(block => block.Split('\n')))
        {
            var printed = Numbers().Replace(Call(lines[0][2..]).Output, "#").Split('\n');
            Assert.Empty(lines[1..].Where(line => line != "...").Select(line => Numbers().Replace(line, "#")).Except(printed));
        }
    }

    [Fact]
    public void The_slurm_settings_are_valid()
    {
        workspace.Scratch.Write("spec.yaml", Workspace.Analysis + Assert.Single(Blocks("slurm", "yaml")));
        Workspace.Call("check", workspace.Spec).Succeeded();
    }

    private static string Page(string name) => File.ReadAllText(Places.InRepository($"docs/{name}.md"));

    private static string[] Blocks(string page, string language) =>
        [.. Page(page).Split($"```{language}\n").Skip(1).Select(rest => rest.Split("\n```")[0])];

    [GeneratedRegex(@"[\d.]+( k?B)?")]
    private static partial Regex Numbers();

    private Outcome Call(string line) => workspace.Start(Workspace.Executable, line.Split(' ')[1..]).Finish();
}
