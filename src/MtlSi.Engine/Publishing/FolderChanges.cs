using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Publishing;

/// <summary>
/// What must change in a results folder. Only a file that the tool wrote, that is as it left it, and that the run does
/// not read, is ever replaced or removed.
/// </summary>
internal sealed class FolderChanges
{
    private readonly string folder;
    private readonly Manifest manifest;
    private readonly HashSet<string> inputs;

    /// <param name="folder">A real path.</param>
    /// <param name="manifest">The folder's.</param>
    /// <param name="files">The new results.</param>
    /// <param name="inputs">The paths of all that the run reads.</param>
    public FolderChanges(string folder, Manifest manifest, PublishedFile[] files, IEnumerable<string> inputs)
    {
        (this.folder, this.manifest) = (folder, manifest);
        this.inputs = new(inputs.Select(Disk.RealPath), StringComparer.OrdinalIgnoreCase);
        if (files.Where(file => !TryPlace(file)).Select(file => file.Name).ToList() is [_, ..] inTheWay)
        {
            throw new InputException(
                $"{folder}: mtlsi did not write {Wording.List(inTheWay)}, and will not replace a file of yours; " +
                "move it away, or choose another folder with --out");
        }

        foreach (var name in manifest.Hashes.Select(entry => entry.Key).Except(files.Select(file => file.Name)))
            Retire(name);
    }

    /// <summary>The hash of each file that is ours afterwards.</summary>
    public Dictionary<string, string> Owned { get; } = [];

    /// <summary>The results that differ from what is there.</summary>
    public List<PublishedFile> Incoming { get; } = [];

    public List<string> Stale { get; } = [];

    /// <summary>The new name of each result that the user has edited.</summary>
    public Dictionary<string, string> Edited { get; } = [];

    public List<Notice> Notices { get; } = [];

    public bool IsInput(string name) => inputs.Contains(Disk.RealPath(PathOf(name)));

    private string PathOf(string name) => Path.Combine(folder, name);

    private string? HashOnDisk(string name) => File.Exists(PathOf(name)) ? Hashes.OfFile(PathOf(name)) : null;

    private bool TryPlace(PublishedFile file)
    {
        var name = file.Name;
        if (!Manifest.IsInside(name) || Owned.ContainsKey(name))
            throw new InvalidOperationException($"'{name}' is repeated or is no name for a result");
        var (hash, present) = (file.Varies ? Manifest.AnyContent : Hashes.OfContent(file.Bytes), HashOnDisk(name));
        if (present is not null && IsInput(name))
        {
            KeepInput(name, present);
            if (present != hash)
                Notices.Add(
                    Notice.Warning(
                        "input-kept",
                        $"{name} is an input, so it was left as it is; use --out to get this run's own."));
            return true;
        }

        Owned[name] = hash;
        if (present == hash)
            return true;
        Incoming.Add(file);
        if (present is not null && !manifest.Lists(name, present))
            KeepEdited(name);
        return present is null ? !Directory.Exists(PathOf(name)) : manifest.Hashes.Contains(name);
    }

    private void Retire(string name)
    {
        if (HashOnDisk(name) is not { } present)
            return;
        if (IsInput(name))
            KeepInput(name, present);
        else if (manifest.Lists(name, present))
            Stale.Add(name);
        else
            Notices.Add(
                Notice.Note(
                    "edited-kept", $"{name} is from an earlier run. It was edited since, so it was not removed."));
    }

    private void KeepInput(string name, string hash)
    {
        if (manifest.Hashes.Contains(name))
            Owned[name] = manifest.Lists(name, hash) ? hash : manifest.Hashes[name].First();
    }

    private void KeepEdited(string name)
    {
        Edited[name] = Enumerable.Range(1, int.MaxValue)
            .Select(count => count == 1 ? "edited" : $"edited-{count}")
            .Select(mark => Path.ChangeExtension(name, mark + Path.GetExtension(name)))
            .First(other => !Path.Exists(PathOf(other)));
        Notices.Add(
            Notice.Warning(
                "edited-kept", $"{name} was edited since the last run; your version is now {Edited[name]}."));
    }
}
