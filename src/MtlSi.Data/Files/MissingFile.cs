namespace MtlSi.Data;

internal static class MissingFile
{
    public static InputException Error(DataFile file) => file.Error(Reason(file));

    /// <summary>Why a path is not a file, with the likeliest remedy.</summary>
    public static string Reason(DataFile file)
    {
        if (Directory.Exists(file.Path))
            return "this is a folder, not a file; for one file a subject write  files: \"folder/{id}.tsv\"";
        if (new FileInfo(file.Path).LinkTarget is not null)
            return "this link leads nowhere; in a DataLad or git-annex data set, get the file's content first";
        var folder = Path.GetDirectoryName(file.Path);
        var neighbours = Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions())
            : [];
        var suggestion = Wording.DidYouMean(
            Path.GetFileName(file.Path), neighbours.Take(10_000).Select(path => Path.GetFileName(path)).Order());
        return $"no such file (looked for {file.Path}){suggestion}";
    }
}
