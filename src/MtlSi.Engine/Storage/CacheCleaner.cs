namespace MtlSi.Engine.Storage;

internal sealed record CacheUse(string SpecPath, int Entries, long Bytes);

/// <summary>What stays, by spec and in all (specs may share entries), and the files that go.</summary>
internal sealed record Cleaning(CacheUse[] Kept, long KeptBytes, FileInfo[] Unused);

/// <summary>
/// Finds the cache's files that the latest run of no existing spec uses. It knows its own files by their names.
/// </summary>
internal static class CacheCleaner
{
    private const int KeyLength = 32;

    /// <summary>A file this young may belong to a run that is going on.</summary>
    private static readonly TimeSpan StillBeingWritten = TimeSpan.FromHours(1);

    /// <param name="cache">The cache.</param>
    /// <param name="forgotten">Full paths of specs whose entries go too.</param>
    /// <param name="all">Whether everything goes.</param>
    public static Cleaning Survey(StageCache cache, string[] forgotten, bool all)
    {
        var entries = OwnFiles(cache.Entries, StageCache.EntryExtension).ToDictionary(KeyOf);
        var (used, kept, unused) = (new HashSet<string>(), new List<CacheUse>(), new List<FileInfo>());
        foreach (var file in OwnFiles(cache.Records, StageCache.RecordExtension))
        {
            if (all || !StoredFile.TryRead(file.FullName, out RunRecord? run) || !File.Exists(run.SpecPath)
                || forgotten.Contains(run.SpecPath))
            {
                unused.Add(file);
                continue;
            }

            var keys = run.Stages.Select(stage => stage.Key).ToList();
            used.UnionWith(keys);
            keys.RemoveAll(key => !entries.ContainsKey(key));
            kept.Add(new CacheUse(run.SpecPath, keys.Count, keys.Sum(key => entries[key].Length)));
        }

        unused.AddRange(entries.Values.Concat(OwnFiles(cache.Jobs, ".log")).Concat(OwnFiles(cache.Jobs, ".outcome"))
            .Where(file => !used.Contains(KeyOf(file))));
        string[] folders = [cache.Entries, cache.Records, cache.Jobs];
        var unfinished = folders.SelectMany(folder => OwnFiles(folder, AtomicFile.Unfinished));
        unused.AddRange(unfinished.Where(file => all || DateTime.UtcNow - file.LastWriteTimeUtc > StillBeingWritten));
        var keptBytes = entries.Values.Where(file => used.Contains(KeyOf(file))).Sum(file => file.Length);
        return new Cleaning([.. kept.OrderByDescending(use => use.Bytes)], keptBytes, [.. unused]);
    }

    private static string KeyOf(FileInfo file) => file.Name[..KeyLength];

    private static IEnumerable<FileInfo> OwnFiles(string folder, string extension) => !Directory.Exists(folder) ? [] :
        new DirectoryInfo(folder).EnumerateFiles("*" + extension).Where(file =>
            file.Name.IndexOf('.') == KeyLength && KeyOf(file).All(char.IsAsciiHexDigitLower)
            && (extension is not (StageCache.EntryExtension or StageCache.RecordExtension)
                || file.Name.Length == KeyLength + extension.Length));
}
