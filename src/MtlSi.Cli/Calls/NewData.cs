using MtlSi.Spec;

namespace MtlSi.Cli.Calls;

/// <summary>The subjects to predict, as the values of <c>--data</c> and <c>--ids</c>.</summary>
internal sealed record NewData(string[] Files, string[] Ids)
{
    /// <summary>Those that a request gives.</summary>
    public static NewData Given(Request request)
    {
        var json = request.Data ?? throw new InputException("give the data of the subjects to predict");
        var data = JsonEntries.Read(json, default);
        (string Prefix, Entry Source)[] sources =
            GivenSources.IsLone(data) ? [("", data)] : [.. data.Children.Select(one => ($"{one.Key}=", one))];
        var keys = sources.SelectMany(one => one.Source.Children);
        if (keys.FirstOrDefault(key => key.Key is not ("file" or "files" or "ids")) is { } other)
        {
            throw new InputException("new data are read with the settings of the spec, so a source takes only "
                + $"'file' and 'ids', not '{other.Key ?? other.Text}'");
        }

        if (sources is [] || sources.Any(one => FileOf(one.Source).Text == ""))
            throw new InputException("give the data of the subjects to predict, or for each source its 'file'");

        var withIds = sources.Where(one => one.Source["ids"] is not null);
        return new(
            [.. sources.Select(one => one.Prefix + PathOf(FileOf(one.Source), request.Folder))],
            [.. withIds.Select(one => one.Prefix + PathOf(one.Source["ids"]!, request.Folder))]);
    }

    /// <summary>Those that the spec was fitted on.</summary>
    public static NewData Own(LoadedSpec spec) => new(
        [.. spec.Settings.Data.Select(source => $"{source.Name}={source.File ?? source.Files}")],
        [.. spec.Settings.Data.Where(source => source.Ids is not null).Select(one => $"{one.Name}={one.Ids}")]);

    private static Entry FileOf(Entry source) => source["file"] ?? source["files"] ?? source;

    private static string PathOf(Entry entry, string folder) =>
        Path.GetFullPath(entry.Text) is var path && ComposedSpec.IsIn(folder, path) ? Path.GetFileName(path) : path;
}
