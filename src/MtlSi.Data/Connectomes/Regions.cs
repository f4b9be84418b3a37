namespace MtlSi.Data;

/// <summary>The regions of a connectome, in matrix order.</summary>
/// <param name="Names">Distinct.</param>
/// <param name="Networks">The network of each region, if known.</param>
/// <param name="Origin">Where the names come from, for messages.</param>
internal sealed record Regions(string[] Names, string[]? Networks, string Origin)
{
    private static readonly string[] NameColumns = ["name", "label", "region", "roi", "node"];
    private static readonly string[] NetworkColumns = ["network", "network_label"];

    public int Count => Names.Length;

    public int EdgeCount => Count * (Count - 1) / 2;

    /// <summary>The regions of data that comes with no regions file: its own labels, or else R1, R2 and so on.</summary>
    public static Regions Implied(DataFile file, int count, string[]? labels)
    {
        CheckCount(file, count);
        var named = labels?.Length == count && labels.Distinct().Count() == count;
        return new Regions(named ? labels! : [.. Enumerable.Range(1, count).Select(region => $"R{region}")], null, file.Name);
    }

    public static Regions Read(DataFile file, List<Notice> notices)
    {
        var table = Table.Read(file);
        var nameColumn = Find(NameColumns) ?? throw file.Error(
            $"no column is called 'name' (there are {Wording.Quoted(table.Names)}); a regions file has the header  name,network");
        var rows = Enumerable.Range(0, table.Rows).ToArray();
        CheckCount(file, rows.Length);
        var names = Filled(nameColumn);
        if (rows.GroupBy(row => names[row]).FirstOrDefault(same => same.Count() > 1)?.ToArray() is [var first, var second, ..])
        {
            throw new InputException($"{table.Place(second)}: the region '{names[first]}' is also at {table.Place(first)}; "
                + "give each region its own name, with the hemisphere for example");
        }

        // Atlases write n/a for regions outside their networks, such as the subcortical ones.
        var networks = Find(NetworkColumns) is { } networkColumn ? table.Texts(networkColumn) : null;
        if (networks?.Count(network => network is null) is > 0 and var unassigned)
        {
            notices.Add(Notice.Note("unassigned-regions",
                $"{file.Name}: the network 'Unassigned' stands for {Wording.Count(unassigned, "region")} with no network."));
        }

        notices.AddRange([.. table.Notices, .. Spelling.Check("network", networks ?? [])]);
        return new Regions(names, networks?.Select(network => network ?? "Unassigned").ToArray(), file.Name);

        int? Find(string[] choices) => choices.Select(table.Index.Find).FirstOrDefault(found => found.Length > 0) switch
        {
            [var only] => only,
            [var repeated, ..] => throw file.Error($"the header has '{table.Names[repeated]}' twice; remove or rename one"),
            _ => null,
        };

        string[] Filled(int column) => [.. table.Texts(column).Select((name, row) =>
            name ?? throw new InputException($"{table.Place(row)}: this region has no name; give it one"))];
    }

    private static void CheckCount(DataFile file, int count)
    {
        if (count is < 2 or > Limits.Regions)
            throw file.Error($"a connectome has 2 to {Limits.Regions:N0} regions, and this gives {count:N0}");
    }
}
