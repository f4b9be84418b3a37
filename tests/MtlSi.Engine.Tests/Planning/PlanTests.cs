using MtlSi.Engine.Planning;

namespace MtlSi.Engine.Tests.Planning;

public sealed class PlanTests : IDisposable
{
    private readonly Toy toy = new();

    public void Dispose() => toy.Dispose();

    [Fact]
    public void Planning_writes_nothing()
    {
        Assert.All(Reasons(toy.Plan(Toy.Sum())), reason => Assert.EndsWith("not run before", reason));
        Assert.False(Directory.Exists(toy.Cache.Folder));
    }

    [Fact]
    public void A_changed_setting_is_named_with_both_values()
    {
        toy.Run(Toy.Sum());
        Assert.Equal(
            ["scale[left]: scale_by: 2 -> 5", "sum: scale[left] changed"], Reasons(toy.Plan(Toy.Sum(left: 5))));
    }

    [Fact]
    public void A_changed_file_is_named()
    {
        toy.Run(Toy.Sum());
        toy.Scratch.Write("number.txt", "11");
        Assert.Equal("read: number.txt changed", Reasons(toy.Plan(Toy.Sum()))[0]);
    }

    [Fact]
    public void A_new_build_reruns_everything_and_says_so()
    {
        toy.Run(Toy.Sum());
        var reasons = Reasons(new Plan(toy.Graph(Toy.Sum(), build: "b"), toy.Cache, []));
        Assert.Equal(4, reasons.Count(reason => reason.Contains("mtlsi itself changed")));
    }

    [Fact]
    public void A_lost_entry_is_recomputed_only_when_something_needs_it()
    {
        toy.Run(Toy.Sum());
        File.Delete(toy.EntryOf(Toy.Sum(), "scale[right]"));
        Assert.Empty(toy.Plan(Toy.Sum()).ToRun);
        File.WriteAllText(toy.EntryOf(Toy.Sum(), "sum"), "junk");
        Assert.Equal(
            ["scale[right]: not in the cache: it did not finish, or was cleaned", "sum: its cache entry is damaged"],
            Reasons(toy.Plan(Toy.Sum())));
    }

    [Theory]
    [InlineData("scale[left]", "scale[left] sum")]
    [InlineData("scale", "scale[left] scale[right] sum")]
    [InlineData("all", "read scale[left] scale[right] sum")]
    public void Force_reruns_a_stage_and_what_follows(string name, string ran)
    {
        toy.Run(Toy.Sum());
        Assert.Equal((50, ran), toy.Run(Toy.Sum(), force: name));
    }

    [Fact]
    public void Forcing_an_unknown_stage_is_an_error() => Assert.Equal(
        "--force: no stage is named 'scael'; did you mean 'scale'?",
        Assert.Throws<InputException>(() => toy.Plan(Toy.Sum(), "scael")).Message);

    [Fact]
    public void Graphs_mark_what_would_run_and_keep_names_as_text()
    {
        var first = Stage.Create("a", 1, new NoSettings(), static (_, _) => 1);
        toy.Run(first);
        var plan = toy.Plan(Stage.Create("b[\"<x>\\]", 1, new NoSettings(), first, static (_, one, _) => one));
        Assert.EndsWith("""
              s1 [label="a"];
              s2 [label="b[\"<x>\\]", style=filled, fillcolor="#ffd98e"];
              s1 -> s2;
            }

            """, GraphText.Dot(plan));
        Assert.EndsWith("""
              s1["a"]
              s2["b[#34;#60;x#62;#92;]"]:::runs
              s1 --> s2

            """, GraphText.Mermaid(plan));
    }

    private static string[] Reasons(Plan plan) =>
        [.. plan.ToRun.Select(stage => $"{stage.Name}: {string.Join("; ", new RerunReasons(plan).Of(stage))}")];
}
