using System.Text.Json;
using System.Text.Json.Nodes;

namespace MtlSi.Spec;

/// <summary>
/// A spec as the Python and R packages give it: a file or JSON, with the caller's data in place of its own.
/// Its mistakes are still reported at the lines of the user's file.
/// </summary>
internal sealed class ComposedSpec
{
    /// <summary>The version of a spec that is given as JSON and names none.</summary>
    private const string DefaultVersion = "2";

    private static readonly Origin SpecArgument = new("spec", "", Order: 1);
    private static readonly Origin DataArgument = new("data", "", Order: 2);

    private static readonly Notice VersionAssumed = Notice.Note("version-assumed",
        $"The spec names no version, so it has the defaults of version {DefaultVersion}. Give it version " +
        $"{SpecVersion.Newest} for intervals that are adjusted for all predictors wherever the rows allow.");

    private readonly Entry root;
    private readonly (Entry Entry, string Written, string FullPath)[] paths;

    /// <param name="spec">The path of a spec, or its keys.</param>
    /// <param name="data">A value of the key <c>data</c>. Paths in JSON start from the current folder.</param>
    public ComposedSpec(JsonElement spec, JsonElement? data)
    {
        var mistakes = new MistakeList();
        File = spec.ValueKind == JsonValueKind.String ? spec.GetString()! : null;
        root = File is null ? FromKeys(spec) : SpecReader.ReadEntries(SpecText.Read(File), File, mistakes);
        if (File is null && root.Child("version") is null)
        {
            root.Children.Insert(0, new Entry(EntryKind.Scalar, root.Start) { Key = "version", Text = DefaultVersion });
            Notices = [VersionAssumed];
        }

        if (data is { } given)
            GivenSources.Apply(root, JsonEntries.Read(given, new Place(DataArgument, 0)));

        // Binding is what finds the entries that are paths.
        var bound = SpecReader.Bind(root, File ?? "spec.yaml", mistakes);
        Templates = [.. bound.Settings.Report.Templates.Select(bound.FullPath)];
        paths = [.. Descendants(root).Where(entry => entry.IsPath).Select(entry => Locate(entry, bound.Folder))];
    }

    /// <summary>The spec's path, unless it was given as JSON.</summary>
    public string? File { get; }

    /// <summary>What the caller must be told about the spec as it was given.</summary>
    public Notice[] Notices { get; } = [];

    /// <summary>The full path of every file and pattern that the spec names.</summary>
    public IEnumerable<string> Paths => paths.Select(path => path.FullPath).Distinct();

    /// <summary>Those of <see cref="Paths"/> that are templates, which may include files beside them.</summary>
    public string[] Templates { get; }

    /// <summary>The spec as if it lay at <paramref name="file"/>.</summary>
    public LoadedSpec At(string file)
    {
        WritePaths(Path.GetDirectoryName(Path.GetFullPath(file))!, path => path);
        return SpecReader.Bind(root, file, new MistakeList());
    }

    /// <summary>The text of the spec for a place in <paramref name="folder"/>.</summary>
    /// <param name="folder">Files in it are named from there, and others by their full paths.</param>
    /// <param name="moved">Where each of <see cref="Paths"/> is now.</param>
    public string Yaml(string folder, Func<string, string> moved)
    {
        WritePaths(folder, moved);
        var json = JsonEntries.Write(root).AsObject();
        if (json["data"] is JsonObject { Count: 1 } sources && sources[SourceSpec.LoneName] is { } lone)
            json["data"] = lone.DeepClone();
        return YamlWriter.Write(json);
    }

    public static bool IsIn(string folder, string path) =>
        Path.GetRelativePath(folder, path) is var relative && !Path.IsPathRooted(relative)
        && !relative.StartsWith(".." + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    private static Entry FromKeys(JsonElement keys)
    {
        var place = new Place(SpecArgument, 0);
        var root = JsonEntries.Read(keys, place);
        return root.Kind == EntryKind.Map
            ? root
            : throw new InputException($"{place}: a spec is a path, or named keys such as tasks");
    }

    private static IEnumerable<Entry> Descendants(Entry entry) => entry.Children.SelectMany(Descendants).Prepend(entry);

    private static (Entry, string, string) Locate(Entry entry, string specFolder)
    {
        var written = entry.Text.Replace('\\', '/');
        var folder = entry.Start.Origin.Order == 0 ? specFolder : Environment.CurrentDirectory;
        return (entry, written, Path.GetFullPath(written, folder));
    }

    private void WritePaths(string folder, Func<string, string> moved)
    {
        foreach (var (entry, written, fullPath) in paths)
        {
            var path = moved(fullPath);
            var isStillRight = !Path.IsPathRooted(written) && Path.GetFullPath(written, folder) == path;
            var fromFolder = IsIn(folder, path) ? Path.GetRelativePath(folder, path) : path;
            entry.Text = isStillRight ? written : fromFolder.Replace('\\', '/');
        }
    }
}
