namespace MtlSi.Data;

/// <summary>A table of regions, such as an atlas's dseg.tsv.</summary>
internal sealed class RegionsFile(Table table, List<Notice> notices)
{
    private const string NoNetwork = "Unassigned";

    private static readonly string[] NameColumns = ["name", "label", "region", "roi", "node"];
    private static readonly string[] NetworkColumns = ["network", "network_label"];

    /// <summary>Where XCP-D's atlases keep the names that the parcels have in CIFTI files.</summary>
    private static readonly string[] LabelColumns = ["cifti_label", "label_7network"];

    /// <summary>The second are those of the Schaefer atlases' centroids.</summary>
    private static readonly string[][] CoordinateColumns = [["x", "y", "z"], ["R", "A", "S"]];

    public Regions Read(string? nameColumn, string? networkColumn)
    {
        var usual = FindAny(NameColumns);
        var column = nameColumn is null ? usual : Given("name_column", nameColumn);
        if (column is null)
        {
            throw table.File.Error(
                $"no column is called 'name' (there are {Wording.Quoted(table.Names)}); a regions file "
                + "has the header  name,network  unless connectome.name_column says otherwise");
        }

        Regions.CheckCount(table.File, table.Rows);
        var names = Names(column.Value, usual);
        CheckDistinct(names);
        var networks = Networks(
            networkColumn is null ? FindAny(NetworkColumns) : Given("network_column", networkColumn));
        var others = LabelColumns.Select(label => FindAny([label])).Append(usual).OfType<int>().Except([column.Value]);
        return new Regions(names, networks, table.File.Name)
        {
            Coordinates = Coordinates(),
            OtherNames =
                [.. others.Select(other => table.Texts(other).Select((name, row) => name ?? names[row]).ToArray())],
        };
    }

    private int? FindAny(string[] choices) =>
        choices.Select(table.Index.Find).FirstOrDefault(found => found.Length > 0) switch
        {
            [var only] => only,
            [var repeated, ..] =>
                throw table.File.Error($"the header has '{table.Names[repeated]}' twice; remove or rename one"),
            _ => null,
        };

    private int Given(string key, string name) => FindAny([name]) ?? throw table.File.Error(
        $"connectome.{key} is '{name}', but the columns are {Wording.Quoted(table.Names)}"
            + Wording.DidYouMean(name, table.Names));

    // label_7network names only the cortical parcels of an atlas, and the others keep their usual names.
    private string[] Names(int column, int? usual) =>
    [
        .. table.Texts(column).Select((name, row) => name
            ?? (usual is { } other ? table.Texts(other)[row] : null)
            ?? throw new InputException($"{table.Place(row)}: this region has no name; give it one")),
    ];

    private void CheckDistinct(string[] names)
    {
        if (new NameIndex(names).Repeats().FirstOrDefault() is [var first, var second, ..])
        {
            throw new InputException(
                $"{table.Place(second)}: the region '{names[first]}' is also at {table.Place(first)}; "
                + "give each region its own name, with the hemisphere for example");
        }
    }

    private string[]? Networks(int? column)
    {
        // Atlases write n/a for regions outside their networks, such as the subcortical ones.
        var networks = column is { } found ? table.Texts(found) : null;
        if (networks is null)
        {
            notices.Add(WhyNoNetworks());
        }
        else if (networks.Count(network => network is null) is > 0 and var unassigned)
        {
            notices.Add(Notice.Note(
                "unassigned-regions",
                $"{table.File.Name}: the network '{NoNetwork}' stands for "
                    + $"{Wording.Count(unassigned, "region")} with no network."));
        }

        notices.AddRange([.. table.Notices, .. Spelling.Check("network", networks ?? [])]);
        return networks?.Select(network => network ?? NoNetwork).ToArray();
    }

    // Only a picture needs them, so a flaw in them stops nothing.
    private double[][]? Coordinates()
    {
        var found = Array.Find(CoordinateColumns, names => names.All(name => table.Index.Find(name).Length == 1));
        if (found is null)
            return null;
        var axes = Array.ConvertAll(found, name => table.Numbers.Column(table.Index.Find(name)[0]));
        double[][] points =
            [.. Enumerable.Range(0, table.Rows).Select(row => Array.ConvertAll(axes, axis => axis[row]))];
        var flawed = Array.FindIndex(points, point => !point.All(double.IsFinite));
        if (flawed < 0)
            return points;
        notices.Add(Notice.Note(
            "no-coordinates",
            $"{table.Place(flawed)}: {Wording.Quoted(found)} are not all numbers, so the report has no views of the "
                + "brain."));
        return null;
    }

    private Notice WhyNoNetworks()
    {
        string[] groupings = [.. table.Names.Where((_, column) =>
            table.Texts(column).Distinct().Count() is > 1 and var groups && 2 * groups <= table.Rows)];
        var remedy = groupings.Length == 0 ? ""
            : $" To use {Wording.Quoted(groupings, 5)}, name one as connectome.network_column.";
        return Notice.Note(
            "no-networks",
            $"There are no network means, since {table.File.Name} has no column called 'network'.{remedy}");
    }
}
