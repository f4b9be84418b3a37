using MtlSi.Engine.Planning;

namespace MtlSi.Engine.Storage;

/// <summary>
/// What the latest run of a spec used: the source of rerun reasons, and the roots that <c>clean</c> keeps.
/// </summary>
internal sealed record RunRecord(string SpecPath, StageRecord[] Stages);

internal sealed record StageRecord(string Name, string Key, KeyPart[] Parts);

/// <summary>
/// Stage outputs by key, readable by their owner alone. Entries are whole or absent, so runs share it with no lock.
/// </summary>
internal sealed class StageCache(string folder)
{
    public const string EntryExtension = ".stage";
    public const string RecordExtension = ".run";

    public string Folder { get; } = Path.GetFullPath(folder);

    public string Entries => Path.Combine(Folder, "stages");

    public string Records => Path.Combine(Folder, "runs");

    /// <summary>Logs and outcomes of cluster jobs.</summary>
    public string Jobs => Path.Combine(Folder, "jobs");

    public static string DefaultFolder()
    {
        static string? Variable(string name) =>
            Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
        static string Special(Environment.SpecialFolder name) =>
            Environment.GetFolderPath(name, Environment.SpecialFolderOption.DoNotVerify);
        return Variable("MTLSI_CACHE") ?? Path.Combine(
            Variable("XDG_CACHE_HOME") ?? (OperatingSystem.IsWindows()
                ? Special(Environment.SpecialFolder.LocalApplicationData)
                : Path.Combine(Special(Environment.SpecialFolder.UserProfile), ".cache")),
            "mtlsi");
    }

    public string PathOf(PlannedStage stage) => Path.Combine(Entries, stage.Key + EntryExtension);

    public FileState Check(PlannedStage stage) => StoredFile.Check(PathOf(stage), stage.Definition.OutputType);

    public bool TryLoad(PlannedStage stage, out object? value) =>
        StoredFile.TryRead(PathOf(stage), stage.Definition.OutputType, out value);

    public void Store(PlannedStage stage, object? value)
    {
        Prepare(Entries);
        StoredFile.Write(PathOf(stage), stage.Definition.OutputType, value);
    }

    public RunRecord? LatestRun(Project project) =>
        StoredFile.TryRead(RecordPath(project), out RunRecord? record) ? record : null;

    public void Remember(StageGraph graph)
    {
        Prepare(Records);
        var stages = graph.Stages.Select(stage => new StageRecord(stage.Name, stage.Key, stage.Parts));
        StoredFile.Write(
            RecordPath(graph.Project), typeof(RunRecord), new RunRecord(graph.Project.SpecPath, [.. stages]));
    }

    /// <summary>Makes one of the cache's own subfolders, closed to other users and to git.</summary>
    public void Prepare(string subfolder)
    {
        if (Directory.Exists(subfolder))
            return;
        Disk.CreatePrivateFolder(Folder);
        Disk.CreatePrivateFolder(subfolder);
        AtomicFile.Write(Path.Combine(subfolder, ".gitignore"), isPrivate: true, stream => stream.Write("*\n"u8));
    }

    private string RecordPath(Project project) =>
        Path.Combine(Records, Hashes.OfText($"{project.Purpose} {project.SpecPath}") + RecordExtension);
}
