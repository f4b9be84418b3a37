using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Publishing;

/// <param name="Name">A path inside the folder, with forward slashes.</param>
/// <param name="Bytes">The content.</param>
/// <param name="Varies">Whether it differs between equal runs.</param>
internal sealed record PublishedFile(string Name, byte[] Bytes, bool Varies = false);

/// <summary>
/// Replaces one run's files by the next's. All are written aside first, so a full disk leaves the old results whole.
/// </summary>
internal static class ResultsFolder
{
    private const string Staging = ".mtlsi-new";
    private const int MostStrangers = 200;

    /// <summary>Fails at once, not after the computing, where a folder cannot be made.</summary>
    public static void CheckPlace(string folder)
    {
        var existing = Path.GetFullPath(folder);
        while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
            existing = parent;
        if (!Directory.Exists(existing))
            throw new InputException(
                $"{folder}: results go in a folder, but {existing} is a file; choose another place with --out");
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
            var changes = new FolderChanges(real, manifest, [.. files], inputs);
            Write(real, manifest, changes);
            return [.. changes.Notices];
        }
        catch (Exception error) when (Disk.Failed(error))
        {
            throw new ComputationException(
                $"{folder}: cannot write the results ({Disk.Reason(error)}); mend that, " +
                "or choose another place with --out", error);
        }
    }

    private static void Write(string folder, Manifest manifest, FolderChanges changes)
    {
        var staging = Path.Combine(folder, Staging);
        try
        {
            Directory.CreateDirectory(staging);
            foreach (var (i, file) in changes.Incoming.Index())
                File.WriteAllBytes(Path.Combine(staging, $"{i}"), file.Bytes);
            manifest.Add(changes.Owned);
            Work.ThrowIfCancelled();
            if (changes.Incoming.Count + changes.Stale.Count > 1 && AllFiles(folder, manifest, changes) is { } names)
                StandIn.While(folder, names, root => Commit(root, changes));
            else
                Commit(folder, changes);
            manifest.Replace(changes.Owned);
        }
        finally
        {
            Disk.Attempt(() => Directory.Delete(staging, recursive: true));
        }
    }

    /// <summary>
    /// Null for a folder that is more the user's than ours, such as the spec's own, where other programs may be at
    /// work.
    /// </summary>
    private static string[]? AllFiles(string folder, Manifest manifest, FolderChanges changes)
    {
        var everything =
            new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0, IgnoreInaccessible = true };
        var (names, strangers) = (new List<string>(), 0);
        foreach (var entry in new DirectoryInfo(folder).EnumerateFileSystemInfos("*", everything))
        {
            var name = Path.GetRelativePath(folder, entry.FullName);
            if (name.StartsWith(Staging, StringComparison.Ordinal))
                continue;
            var isOurs = manifest.Hashes.Contains(name)
                || manifest.Hashes.Any(ours => ours.Key.StartsWith(name + "/", StringComparison.Ordinal));
            if (entry.LinkTarget is not null
                || (!isOurs && (entry is DirectoryInfo || changes.IsInput(name) || ++strangers > MostStrangers)))
                return null;
            if (entry is FileInfo)
                names.Add(name);
        }

        return [.. names];
    }

    private static void Commit(string root, FolderChanges changes)
    {
        foreach (var (name, kept) in changes.Edited)
            File.Move(Path.Combine(root, name), Path.Combine(root, kept));
        foreach (var name in changes.Stale)
            File.Delete(Path.Combine(root, name));
        foreach (var (i, file) in changes.Incoming.Index())
        {
            var target = Path.Combine(root, file.Name);
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Move(Path.Combine(root, Staging, $"{i}"), target, overwrite: true);
        }

        // Only an empty folder can be deleted this way.
        var subfolders = changes.Stale.Select(Path.GetDirectoryName).Distinct().Where(name => name != "");
        foreach (var subfolder in subfolders.OrderDescending())
            Disk.Attempt(() => Directory.Delete(Path.Combine(root, subfolder!)));
    }
}
