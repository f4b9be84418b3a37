namespace MtlSi.Cli.Tests;

public sealed class InitAndPredictTests : IDisposable
{
    private readonly Workspace workspace = new();

    private Scratch Scratch => workspace.Scratch;

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Init_writes_a_spec_that_runs_and_never_overwrites()
    {
        var spec = Scratch["analyses/first.yaml"];
        Workspace.Call("init", Scratch["meats.csv"], "--tasks", "water,FAT", "--out", spec).Succeeded();
        var written = File.ReadAllText(spec);
        Assert.Contains("tasks:\n  - water\n  - fat\n", written);
        Workspace.Call("run", spec, "--cache", workspace.Cache, "--set", "preprocess.pca=5").Succeeded();

        Assert.Contains("never overwrites", Workspace.Call("init", Scratch["meats.csv"], "--out", spec).Failed(2));
        Assert.Equal(written, File.ReadAllText(spec));
        Assert.Contains("did you mean 'water'?",
            Workspace.Call("init", Scratch["meats.csv"], "--tasks", "watre", "--out", Scratch["b.yaml"]).Failed(2));
        Assert.False(File.Exists(Scratch["b.yaml"]));
    }

    [Fact]
    public void Init_quotes_odd_names_and_sets_aside_what_cannot_be_a_predictor()
    {
        var rows = Enumerable.Range(1, 60)
            .Select(i => $"s{i};note {i};{(i == 3 ? "89+" : i)};{(i == 5 ? "" : i * i % 17)};{(i == 7 ? -999 : i % 9)};{i * 7 % 23},5");
        var table = Scratch.Write(
            "my #1: data.csv",
            string.Join('\n', rows.Prepend("Subject ID;free text;age (y);true;a: b;# score, total")));
        Workspace.Call("init", table, "--out", Scratch["odd.yaml"]).Succeeded();
        Workspace.Call("run", Scratch["odd.yaml"], "--cache", workspace.Cache).Succeeded();
        var written = File.ReadAllText(Scratch["odd.yaml"]);
        Assert.All(["- `free text` - `age (y)`", "# missing: [-999]", "incomplete: drop-rows", "GUESS"],
            part => Assert.Contains(part, written));
    }

    [Theory]
    [InlineData("--by=VISIT", "id: subject", "tasks: { response: score, by: visit }", "cluster: family_id }")]
    [InlineData("--cluster=subject", "\nnoise: { cluster: subject }", "- score")]
    [InlineData("--tasks=score", "THE CLUSTER IS A GUESS", "cluster: family_id }")]
    [InlineData("--keep=X2,visit", "\nkeep: x2 + visit\n")]
    public void Init_writes_tasks_by_a_column_kept_terms_and_a_cluster(string option, params string[] expected)
    {
        var rows = Enumerable.Range(0, 240)
            .Select(i => $"s{i / 2},v{i % 2},f{i / 4},{i * i % 17},{i * 5 % 13},{(i * i % 17) + (i * 7 % 23)}");
        var table = Scratch.Write("visits.csv", string.Join('\n', rows.Prepend("subject,visit,family_id,x1,x2,score")));
        Workspace.Call("init", table, option, "--out", Scratch["new.yaml"]).Succeeded();
        Assert.All(expected, part => Assert.Contains(part, File.ReadAllText(Scratch["new.yaml"])));
        Assert.Contains(
            "x1", Workspace.Call("run", Scratch["new.yaml"], "--cache", workspace.Cache).Succeeded().Output);
    }

    [Theory]
    [InlineData("--by=nothing", "--by: unknown column 'nothing'")]
    [InlineData("--cluster=nothing", "--cluster: unknown column 'nothing'")]
    [InlineData("--keep=nothing", "--keep: unknown column 'nothing'")]
    [InlineData("--keep=fat", "'fat' is a response")]
    [InlineData("--by=protein", "--by makes the tasks from one response")]
    public void Init_refuses_roles_that_do_not_fit(string option, string message) => Assert.Contains(
        message, Workspace.Call("init", Scratch["meats.csv"], "--tasks=water,fat", option, "--out", Scratch["b.yaml"])
            .Failed(2));

    [Theory]
    [InlineData("rows.npy subjects.txt regions.csv participants.tsv --order=numpy-triu")]
    [InlineData("conn.mat subjects.txt regions.csv scores.xlsx")]
    [InlineData("series/{id}.1D regions.csv excel-de.csv")]
    [InlineData("wide.csv.gz described.txt")]
    public void Init_recognises_connectomes_with_their_ids_and_regions(string arguments)
    {
        var given = arguments.Split(' ')
            .Select(word => word.StartsWith('-') ? word : Places.KnownCase($"formats/{word}"));
        Workspace.Call(["init", .. given, "--tasks", "reading,memory", "--out", Scratch["new.yaml"]]).Succeeded();
        Workspace.Call("run", Scratch["new.yaml"], "--cache", workspace.Cache, "--set", "selection.penalty=2")
            .Succeeded();
        Assert.Equal(arguments.Contains("regions"), File.Exists(Scratch["results/new/networks.csv"]));
    }

    [Fact]
    public void Predict_needs_a_run_and_then_scores_rows_with_or_without_responses()
    {
        Assert.Contains(
            "write one with 'mtlsi run'",
            Workspace.Call("predict", workspace.Spec, "--data", Scratch["meats.csv"]).Failed(2));
        workspace.Run();
        Assert.Matches(@"water +215 +215 +0\.\d+ +0\.9",
            Workspace.Call("predict", workspace.Spec, "--data", Scratch["meats.csv"]).Succeeded().Output);
        var whole = File.ReadAllLines(Path.Combine(workspace.Results, "predictions.csv"));
        Assert.Equal(("id,task,predicted,observed", 1 + (3 * 215)), (whole[0], whole.Length));

        var lines = File.ReadLines(Scratch["meats.csv"]).Take(2).Select(line => line.Split(',')).ToList();
        var spectra = Enumerable.Range(0, lines[0].Length).Where(j => lines[0][j].Contains("x_")).Reverse().ToList();
        var fresh = Scratch.Write(
            "new.tsv", string.Join('\n', lines.Select(cells => string.Join('\t', spectra.Select(j => cells[j])))));
        Assert.DoesNotContain("mse",
            Workspace.Call("predict", workspace.Spec, "--data", fresh, "--out", Scratch["p.csv"]).Succeeded().Output);
        Assert.Equal(whole[1][..(whole[1].LastIndexOf(',') + 1)], File.ReadAllLines(Scratch["p.csv"])[1]);
        Assert.Contains("not replaced",
            Workspace.Call("predict", workspace.Spec, "--data", fresh, "--out", Scratch["meats.csv"]).Failed(2));
    }
}
