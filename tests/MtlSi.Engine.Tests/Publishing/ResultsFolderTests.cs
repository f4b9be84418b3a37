using System.Text;
using MtlSi.Engine.Publishing;

namespace MtlSi.Engine.Tests.Publishing;

public sealed class ResultsFolderTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Our_stale_files_go_and_the_users_stay()
    {
        Publish("a.csv=1 b.csv=1 figures/x.svg=1 tables/y.tex=1");
        scratch.Write("out/notes.txt", "mine");
        scratch.Write("out/tables/mine.tex", "mine");
        Assert.Empty(Publish("a.csv=2 c.csv=2"));
        Assert.Equal("a.csv=2 c.csv=2 notes.txt=mine tables/mine.tex=mine", Contents());
        Assert.Equal(
            [scratch["out"], scratch["out/tables"]],
            Directory.GetDirectories(scratch.Folder, "*", SearchOption.AllDirectories).Order());
    }

    [Fact]
    public void A_users_file_under_one_of_our_names_stops_the_whole_update()
    {
        Publish("a.csv=1");
        scratch.Write("out/b.csv", "mine");
        Assert.Contains("did not write b.csv", Assert.Throws<InputException>(() => Publish("a.csv=2 b.csv=2")).Message);
        Assert.Equal("a.csv=1 b.csv=mine", Contents());
    }

    [Fact]
    public void A_result_that_the_user_edited_is_kept()
    {
        Publish("a.tex=1 b.tex=1");
        scratch.Write("out/a.tex", "first");
        scratch.Write("out/b.tex", "mine");
        Assert.Equal(["edited-kept", "edited-kept"], Publish("a.tex=2").Select(notice => notice.Code));
        scratch.Write("out/a.tex", "second");
        Publish("a.tex=2");
        Assert.Equal("a.edited-2.tex=second a.edited.tex=first a.tex=2 b.tex=mine", Contents());
    }

    [Fact]
    public void An_input_is_neither_replaced_nor_removed_under_any_of_its_names()
    {
        Publish("draws.csv=1 rows.csv=1 a.csv=1");
        Directory.CreateSymbolicLink(scratch["link"], "out");
        Assert.Equal(
            "input-kept",
            Assert.Single(Publish("draws.csv=2 a.csv=2", scratch["link/draws.csv"], scratch["out/rows.csv"])).Code);
        Assert.Equal("a.csv=2 draws.csv=1 rows.csv=1", Contents());
        Publish("draws.csv=3");
        Assert.Equal("draws.csv=3", Contents());
    }

    [Fact]
    public void A_list_that_names_a_file_outside_the_folder_removes_nothing()
    {
        var outside = scratch.Write("outside.txt", "mine");
        scratch.Write("out/" + Manifest.FileName, $"* ../outside.txt\n* {outside}\n");
        Publish("a.csv=1");
        Assert.True(File.Exists(outside));
    }

    [Fact]
    public void Runs_at_once_leave_the_whole_of_one()
    {
        Parallel.For(0, 12, i => Publish($"a.csv={i} b.csv={i} only{i}.csv={i}"));
        var last = File.ReadAllText(scratch["out/a.csv"]);
        Assert.Equal($"a.csv={last} b.csv={last} only{last}.csv={last}", Contents());
    }

    [Fact]
    public void While_files_are_moved_in_the_folder_shows_the_old_ones_whole()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs Linux's exchange of two folders");
        Publish("a.csv=1 figures/b.svg=1");
        StandIn.While(scratch["out"], ["a.csv", "figures/b.svg"], real =>
        {
            File.Move(scratch.Write("new", "2"), Path.Combine(real, "a.csv"), overwrite: true);
            Assert.Equal("a.csv=1 figures/b.svg=1", Contents());
        });
        Assert.Equal("a.csv=2 figures/b.svg=1", Contents());
        Assert.Equal([scratch["out"]], Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void What_a_killed_run_left_beside_the_folder_is_cleared_but_for_a_users_only_copy()
    {
        Publish("a.csv=1");
        scratch.Write("out/notes.txt", "mine");
        foreach (var (name, text) in new[] { ("a.csv", "1"), ("notes.txt", "mine"), (".mtlsi-new/0", "2"),
            ("only.txt", "mine") })
            scratch.Write($".out.mtlsi-swap/{name}", text);
        Publish("a.csv=2 b.csv=2");
        Assert.Equal("a.csv=2 b.csv=2 notes.txt=mine", Contents());
        Assert.Equal(
            [scratch[".out.mtlsi-swap/only.txt"]],
            Directory.GetFiles(scratch[".out.mtlsi-swap"], "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_file_in_place_of_the_folder_is_refused_before_any_computing() =>
        Assert.Throws<InputException>(() =>
            ResultsFolder.CheckPlace(Path.Combine(scratch.Write("file", ""), "results")));

    private Notice[] Publish(string files, params string[] inputs) => ResultsFolder.Publish(
        scratch["out"], files.Split(' ').Select(file => file.Split('='))
            .Select(file => new PublishedFile(file[0], Encoding.UTF8.GetBytes(file[1]))), inputs);

    private string Contents() => string.Join(' ', Directory.GetFiles(scratch["out"], "*", SearchOption.AllDirectories)
        .Where(path => Path.GetFileName(path) != Manifest.FileName).Order(StringComparer.Ordinal)
        .Select(path => $"{Path.GetRelativePath(scratch["out"], path).Replace('\\', '/')}={File.ReadAllText(path)}"));
}
