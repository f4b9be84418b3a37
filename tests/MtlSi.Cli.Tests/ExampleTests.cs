namespace MtlSi.Cli.Tests;

public sealed class ExampleTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("table")]
    [InlineData("connectomes")]
    public void An_example_is_the_same_every_time(string kind)
    {
        Workspace.Call("example", kind, "--out", scratch["first"]).Succeeded();
        Workspace.Call("example", kind, "--out", scratch["second"]).Succeeded();
        Assert.NotEmpty(Workspace.Snapshot(scratch["first"]));
        Assert.Equal(Workspace.Snapshot(scratch["first"]), Workspace.Snapshot(scratch["second"]));
    }

    [Fact]
    public void An_example_writes_nothing_where_one_of_its_files_exists()
    {
        var mine = scratch.Write("regions.csv", "mine");
        Assert.Contains(
            "never overwrites", Workspace.Call("example", "connectomes", "--out", scratch.Folder).Failed(2));
        Assert.Equal([mine], Directory.GetFileSystemEntries(scratch.Folder));
        Assert.Equal("mine", File.ReadAllText(mine));
    }
}
