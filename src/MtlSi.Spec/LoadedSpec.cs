using System.Text.Json.Nodes;

namespace MtlSi.Spec;

/// <summary>
/// A spec's settings, with what must stay out of cache keys: where it lies and where each key was written.
/// </summary>
internal sealed class LoadedSpec(Specification settings, string file, Entry root)
{
    public Specification Settings => settings;

    /// <summary>Whether the tasks' names came from the headers, so that reading could not check them.</summary>
    public bool HadPatterns => TaskPlaces is not null;

    // Where patterns were expanded, the place at which each task was written.
    private int[]? TaskPlaces { get; init; }

    /// <summary>The spec's own full path.</summary>
    public string File => Path.GetFullPath(file);

    /// <summary>The full path of the folder that the spec's paths start from.</summary>
    public string Folder { get; } = Path.GetDirectoryName(Path.GetFullPath(file))!;

    /// <summary>The file's name without its extension.</summary>
    public string Name { get; } = Path.GetFileNameWithoutExtension(file);

    /// <summary>The same file, with settings that say the same more exactly.</summary>
    public LoadedSpec With(Specification refined, int[]? taskPlaces = null) => new(refined, file, root)
    {
        TaskPlaces = taskPlaces is null ? TaskPlaces : [.. taskPlaces.Select(place => TaskPlaces?[place] ?? place)],
    };

    public string FullPath(string relative) => Path.GetFullPath(relative, Folder);

    /// <summary>
    /// "spec.yaml:7:3" for a key such as "selection.penalty" or "tasks.2.response", or for the word
    /// <paramref name="near"/> inside its value. A key left to its default is located at its section.
    /// </summary>
    public string Locate(string path, string? near = null) => PlaceOf(path, near, 0).ToString();

    public Place PlaceOf(string path, string? near, int offset) =>
        near is null ? Nearest(path).Head : Nearest(path).Inside(near, offset);

    /// <summary>The value as the user wrote it.</summary>
    public string Written(string path) => string.Join(", ", Nearest(path).Items.Select(item => item.Text));

    /// <summary>
    /// Every setting that can change a result, defaults included, as YAML that reads back to the same records.
    /// </summary>
    public string ResolvedYaml() => YamlWriter.Write(ResolvedJson());

    /// <summary>As <see cref="ResolvedYaml"/>, with the same keys.</summary>
    public JsonObject ResolvedJson() => ResolvedSpec.Of(settings);

    private Entry Nearest(string path) => root.Nearest(
        TaskPlaces is not null && path.Split('.') is ["tasks", var task, .. var rest] && int.TryParse(task, out var k)
            ? string.Join('.', ["tasks", $"{TaskPlaces[k]}", .. rest])
            : path);
}
