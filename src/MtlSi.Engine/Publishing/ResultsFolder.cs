using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Publishing;

/// <param name="Name">A path inside the folder, with forward slashes.</param>
/// <param name="Bytes">The content.</param>
/// <param name="Varies">Whether it differs between equal runs.</param>
internal sealed record PublishedFile(string Name, byte[] Bytes, bool Varies = false);

/// <summary>
/// Replaces one run's files by the next's. All are written aside before any is moved in, so a full disk leaves the old results whole.
/// Only a file that the tool wrote, that is as it left it, and that the run does not read, is ever replaced or removed.
/// </summary>
internal sealed class ResultsFolder
{
    private const string Staging = ".mtlsi-new";
    private const int MostStrangers = 200;

    private readonly string folder;
    private readonly Manifest manifest;
    private readonly string[] inputs;
    private readonly Dictionary<string, string> owned = [];
    private readonly List<PublishedFile> incoming = [];
    private readonly List<string> stale = [];
    private readonly Dictionary<string, string> edited = [];
    private readonly List<Notice> notices = [];

    private ResultsFolder(string folder, Manifest manifest, IEnumerable<string> inputs) =>
        (this.folder, this.manifest, this.inputs) = (folder, manifest, [.. inputs.Select(Disk.RealPath).Where(IsWithin(folder))]);

    /// <summary>Fails at once, not after the computing, where a folder cannot be made.</summary>
    public static void CheckPlace(string folder)
    {
        var existing = Path.GetFullPath(folder);
        while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
            existing = parent;
        if (!Directory.Exists(existing))
            throw new InputException($"{folder}: results go in a folder, but {existing} is a file; choose another place with --out");
    }

    /// <param name="folder">Made if it is missing.</param>
    /// <param name="files">The new results.</param>
    /// <param name="inputs">The paths of all that the run reads.</param>
    public static Notice[] Publish(string folder, IEnumerable<PublishedFile> files, IEnumerable<string> inputs)
    {
        try
        {
            var real = Disk.RealPath(Directory.CreateDirectory(folder).FullName);
            using var manifest = new Manifest(real);
            StandIn.Recover(real, manifest, Staging);
            var results = new ResultsFolder(real, manifest, inputs);
            results.Sort([.. files]);
            results.Write();
            return [.. results.notices];
        }
        catch (Exception error) when (Disk.Failed(error))
        {
            throw new ComputationException($"{folder}: cannot write the results ({Disk.Reason(error)}); mend that, or choose another place with --out", error);
        }
    }

    private static Func<string, bool> IsWithin(string folder) => path => path.StartsWith(folder, StringComparison.OrdinalIgnoreCase);

    private bool IsInput(string name) => inputs.Contains(Disk.RealPath(Path.Combine(folder, name)), StringComparer.OrdinalIgnoreCase);

    private string? HashOnDisk(string name) => File.Exists(Path.Combine(folder, name)) ? Hashes.OfFile(Path.Combine(folder, name)) : null;

    private void Sort(PublishedFile[] files)
    {
        var inTheWay = new List<string>();
        foreach (var file in files)
        {
            if (!Manifest.IsInside(file.Name) || owned.ContainsKey(file.Name))
                throw new InvalidOperationException($"'{file.Name}' is repeated or is no name for a result");
            var (hash, present) = (file.Varies ? Manifest.AnyContent : Hashes.OfContent(file.Bytes), HashOnDisk(file.Name));
            if (present is not null && IsInput(file.Name))
            {
                KeepInput(file.Name, present);
                if (present != hash)
                    notices.Add(Notice.Warning("input-kept", $"{file.Name} is an input of this run, so it was left as it is; use --out to get this run's."));
                continue;
            }

            owned[file.Name] = hash;
            if (present == hash)
                continue;
            incoming.Add(file);
            if (Directory.Exists(Path.Combine(folder, file.Name)) || (present is not null && !manifest.Hashes.Contains(file.Name)))
                inTheWay.Add(file.Name);
            else if (present is not null && !manifest.Lists(file.Name, present))
                KeepEdited(file.Name);
        }

        if (inTheWay.Count > 0)
            throw new InputException($"{folder}: mtlsi did not write {Wording.List(inTheWay)} and will not replace what is yours; move it, or choose another place with --out");

        foreach (var name in manifest.Hashes.Select(entry => entry.Key).Except(files.Select(file => file.Name)))
        {
            if (HashOnDisk(name) is not { } present)
                continue;
            if (IsInput(name))
                KeepInput(name, present);
            else if (manifest.Lists(name, present))
                stale.Add(name);
            else
                notices.Add(Notice.Note("edited-kept", $"{name} is from an earlier run. It was edited since, so it was not removed."));
        }
    }

    private void KeepInput(string name, string hash)
    {
        if (manifest.Hashes.Contains(name))
            owned[name] = manifest.Lists(name, hash) ? hash : manifest.Hashes[name].First();
    }

    private void KeepEdited(string name)
    {
        edited[name] = Enumerable.Range(1, int.MaxValue)
            .Select(count => Path.ChangeExtension(name, $"edited{(count == 1 ? "" : $"-{count}")}{Path.GetExtension(name)}"))
            .First(other => !Path.Exists(Path.Combine(folder, other)));
        notices.Add(Notice.Warning("edited-kept", $"{name} was edited since the last run; your version is now {edited[name]}."));
    }

    private void Write()
    {
        var staging = Path.Combine(folder, Staging);
        try
        {
            Directory.CreateDirectory(staging);
            for (var i = 0; i < incoming.Count; i++)
                File.WriteAllBytes(Path.Combine(staging, $"{i}"), incoming[i].Bytes);
            manifest.Add(owned);
            Work.ThrowIfCancelled();
            if (incoming.Count + stale.Count > 1 && AllFiles() is { } names)
                StandIn.While(folder, names, Commit);
            else
                Commit(folder);
            manifest.Replace(owned);
        }
        finally
        {
            Disk.Attempt(() => Directory.Delete(staging, recursive: true));
        }
    }

    /// <summary>Null for a folder that is more the user's than ours, such as the spec's own, where other programs may be at work.</summary>
    private string[]? AllFiles()
    {
        var everything = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0, IgnoreInaccessible = true };
        var (names, strangers) = (new List<string>(), 0);
        foreach (var entry in new DirectoryInfo(folder).EnumerateFileSystemInfos("*", everything))
        {
            var name = Path.GetRelativePath(folder, entry.FullName);
            if (name.StartsWith(Staging, StringComparison.Ordinal))
                continue;
            var isOurs = manifest.Hashes.Any(ours => ours.Key == name || ours.Key.StartsWith(name + "/", StringComparison.Ordinal));
            if (entry.LinkTarget is not null || (!isOurs && (entry is DirectoryInfo || IsInput(name) || ++strangers > MostStrangers)))
                return null;
            if (entry is FileInfo)
                names.Add(name);
        }

        return [.. names];
    }

    private void Commit(string root)
    {
        foreach (var (name, kept) in edited)
            File.Move(Path.Combine(root, name), Path.Combine(root, kept));
        foreach (var name in stale)
            File.Delete(Path.Combine(root, name));
        for (var i = 0; i < incoming.Count; i++)
        {
            var target = Path.Combine(root, incoming[i].Name);
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Move(Path.Combine(root, Staging, $"{i}"), target, overwrite: true);
        }

        foreach (var subfolder in stale.Select(Path.GetDirectoryName).Distinct().Where(name => name != "").OrderByDescending(name => name!.Length))
            Disk.Attempt(() => Directory.Delete(Path.Combine(root, subfolder!)));
    }
}
