using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Tests.Storage;

public sealed class CacheCleanerTests : IDisposable
{
    private readonly Toy toy = new();

    public void Dispose() => toy.Dispose();

    [Fact]
    public void Only_what_the_latest_run_does_not_use_goes()
    {
        toy.Run(Toy.Sum(left: 2));
        toy.Run(Toy.Sum(left: 5));
        var cleaning = CacheCleaner.Survey(toy.Cache, [], all: false);
        Assert.Equal(
            new[] { toy.EntryOf(Toy.Sum(left: 2), "scale[left]"), toy.EntryOf(Toy.Sum(left: 2), "sum") }.Order(),
            cleaning.Unused.Select(file => file.FullName).Order());
        Assert.Equal(new CacheUse(toy.Scratch["spec.yaml"], 4, cleaning.KeptBytes), Assert.Single(cleaning.Kept));
    }

    [Fact]
    public void The_entries_of_a_named_or_deleted_spec_go()
    {
        toy.Run(Toy.Sum());
        Assert.Equal(5, CacheCleaner.Survey(toy.Cache, [toy.Scratch["spec.yaml"]], all: false).Unused.Length);
        File.Delete(toy.Scratch["spec.yaml"]);
        Assert.Equal(5, CacheCleaner.Survey(toy.Cache, [], all: false).Unused.Length);
    }

    [Fact]
    public void Files_of_others_never_go()
    {
        toy.Run(Toy.Sum());
        string[] theirs =
            ["notes.txt", "stages/mine.stage", "runs/first.run", "jobs/slurm-1.log", "stages/thesis.part"];
        var paths = Array.ConvertAll(theirs, name => toy.Scratch.Write($"cache/{name}", "mine"));
        Assert.Empty(
            CacheCleaner.Survey(toy.Cache, [], all: true).Unused.Select(file => file.FullName).Intersect(paths));
    }

    [Fact]
    public void An_unfinished_entry_goes_once_no_run_can_be_writing_it()
    {
        var part = toy.Scratch.Write($"cache/stages/{new string('a', 32)}.stage.1.part", "half");
        Assert.Empty(CacheCleaner.Survey(toy.Cache, [], all: false).Unused);
        File.SetLastWriteTimeUtc(part, DateTime.UtcNow.AddDays(-1));
        Assert.Single(CacheCleaner.Survey(toy.Cache, [], all: false).Unused);
    }

    [Fact]
    public void The_cache_is_closed_to_other_users()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("needs Unix permissions");
            return;
        }

        toy.Run(Toy.Sum());
        foreach (var path in Directory.GetFileSystemEntries(toy.Cache.Folder, "*", SearchOption.AllDirectories)
            .Append(toy.Cache.Folder))
            Assert.Equal(0, (int)File.GetUnixFileMode(path) & 0b111_111);
    }
}
