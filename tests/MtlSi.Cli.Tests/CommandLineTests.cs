using System.Text.Json.Nodes;
using MtlSi.Cli.Display;

namespace MtlSi.Cli.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("rnu", "mtlsi: unknown command 'rnu'; did you mean 'run'?")]
    [InlineData("run", "Required argument missing")]
    [InlineData("run a.yaml b.yaml", "mtlsi run: unexpected argument 'b.yaml'")]
    [InlineData("run a.yaml --job 2", "unknown option '--job'; did you mean '--jobs'?")]
    [InlineData("run --otu x a.yaml", "unknown option '--otu'; did you mean '--out'?")]
    [InlineData("run a.yaml --jobs 0", "--jobs needs a whole number from 1 to 4096, not '0'")]
    [InlineData("run a.yaml --jobs 1.5", "not '1.5'")]
    [InlineData("run a.yaml --executor pbs", "--executor needs local or slurm, not 'pbs'")]
    [InlineData("run a.yaml --out", "--out")]
    [InlineData("run a.yaml --set", "--set")]
    [InlineData("plan a.yaml --graph png", "--graph needs dot or mermaid")]
    [InlineData("verify a.yaml --tolerance nan", "--tolerance needs a number")]
    [InlineData("clean --dry-rn", "did you mean '--dry-run'?")]
    [InlineData("run no-such-spec.yaml", "no-such-spec.yaml")]
    public void A_wrong_command_line_is_exit_2_with_a_plain_message(string arguments, string message)
    {
        var outcome = Workspace.Call(arguments.Split(' '));
        Assert.Contains(message, outcome.Failed(2));
        Assert.Empty(outcome.Output);
    }

    [Theory]
    [InlineData("--force infre", "did you mean 'infer'?")]
    [InlineData("--set inference.levle=0.9", "did you mean 'level'?")]
    [InlineData("--lag 5", "add --executor slurm")]
    public void A_wrong_option_computes_nothing(string options, string message)
    {
        Assert.Contains(message, workspace.Do("run", options.Split(' ')).Failed(2));
        Assert.False(Directory.Exists(workspace.Cache));
    }

    [Theory]
    [InlineData("check")]
    [InlineData("run")]
    [InlineData("plan")]
    public void Mistakes_in_keys_and_in_columns_are_told_together(string command)
    {
        workspace.Scratch.Write(
            "spec.yaml", Workspace.Analysis.Replace("water", "watre") + "selection: { penalti: 2 }\n");
        var error = Workspace.Call(command, workspace.Spec).Failed(2);
        Assert.Matches("spec.yaml:3:9: .*did you mean 'water'", error);
        Assert.Contains("spec.yaml:5:14: unknown key 'penalti'; did you mean 'penalty'?", error);
    }

    [Fact]
    public void Check_writes_nothing()
    {
        Assert.Contains("no mistakes", Workspace.Call("check", workspace.Spec).Succeeded().Output);
        Assert.Equal(2, Directory.GetFileSystemEntries(workspace.Scratch.Folder).Length);
    }

    [Fact]
    public void Schema_prints_the_published_schema() => Assert.True(JsonNode.DeepEquals(
        JsonNode.Parse(File.ReadAllText(Places.InRepository("schemas/mtlsi.schema.json"))),
        JsonNode.Parse(Workspace.Call("schema").Succeeded().Output)));

    [Fact]
    public void A_run_prints_its_findings_and_keeps_progress_off_standard_output()
    {
        var outcome = workspace.Do("run").Succeeded();
        Assert.Contains("protein", outcome.Output);
        Assert.Contains(Path.Combine(workspace.Results, "report.html"), outcome.Output);
        Assert.DoesNotContain("done in", outcome.Output);
        Assert.Contains("load: done in", outcome.Error);
    }

    [Fact]
    public void A_name_cannot_act_on_the_terminal()
    {
        workspace.Scratch.Write(
            "meats.csv", File.ReadAllText(workspace.Scratch["meats.csv"]).Replace("water", "[red]w\u001b[2J"));
        var outcome = workspace.Do("run", "--set", "tasks=[fat, watre]", "--set", "title=\"\\e]0;x\\a\"");
        Assert.DoesNotContain('\u001b', outcome.Failed(2) + outcome.Output);
        Assert.Equal("[red]w\\u001b[2J\\u009b\\u202e\\u000d\n", Terminal.Harmless("[red]w\u001b[2J\u009b\u202e\r\r\n"));
    }

    [Fact]
    public void The_subjects_of_a_notice_are_listed() => Assert.Equal(
        "warning: 2 have no match.\n  a and b",
        Terminal.Describe(new Notice(Severity.Warning, "unmatched", "2 have no match.", ["a", "b"])));
}
