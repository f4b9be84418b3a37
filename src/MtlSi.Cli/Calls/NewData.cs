using MtlSi.Spec;

namespace MtlSi.Cli.Calls;

/// <summary>The subjects that a request gives to predict, as the values of <c>--data</c> and <c>--ids</c>.</summary>
internal sealed class NewData
{
    private readonly string folder;
    private readonly (string Prefix, Entry Source)[] sources;

    public NewData(Request request)
    {
        folder = request.Folder;
        var json = request.Data ?? throw new InputException("give the data of the subjects to predict");
        var data = JsonEntries.Read(json, default);
        sources = GivenSources.IsLone(data) ? [("", data)] : [.. data.Children.Select(one => ($"{one.Key}=", one))];
        var keys = sources.SelectMany(one => one.Source.Children);
        if (keys.FirstOrDefault(key => key.Key is not ("file" or "files" or "ids")) is { } other)
        {
            throw new InputException("new data are read with the settings of the spec, so a source takes only "
                + $"'file' and 'ids', not '{other.Key ?? other.Text}'");
        }

        if (sources is [] || sources.Any(one => FileOf(one.Source).Text == ""))
            throw new InputException("give the data of the subjects to predict, or for each source its 'file'");
    }

    public string[] Files => [.. sources.Select(one => one.Prefix + PathOf(FileOf(one.Source)))];

    public string[] Ids =>
        [.. sources.Where(one => one.Source["ids"] is not null).Select(one => one.Prefix + PathOf(one.Source["ids"]!))];

    private static Entry FileOf(Entry source) => source["file"] ?? source["files"] ?? source;

    private string PathOf(Entry entry) =>
        Path.GetFullPath(entry.Text) is var path && ComposedSpec.IsIn(folder, path) ? Path.GetFileName(path) : path;
}
