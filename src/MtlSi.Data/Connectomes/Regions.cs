namespace MtlSi.Data;

/// <summary>The regions of a connectome, in matrix order.</summary>
/// <param name="Names">Distinct.</param>
/// <param name="Networks">The network of each region, if known.</param>
/// <param name="Origin">Where the names come from, for messages.</param>
internal sealed record Regions(string[] Names, string[]? Networks, string Origin)
{
    /// <summary>Other names for all the regions, by which matrices may be labelled.</summary>
    public string[][] OtherNames { get; init; } = [];

    /// <summary>Each region's x, y and z, if known.</summary>
    public double[][]? Coordinates { get; init; }

    public int Count => Names.Length;

    public int EdgeCount => Count * (Count - 1) / 2;

    /// <summary>
    /// The regions of data that comes with no regions file: its own labels, or else R1, R2 and so on.
    /// </summary>
    public static Regions Implied(DataFile file, int count, string[]? labels)
    {
        CheckCount(file, count);
        var isNamed = labels?.Length == count && labels.Distinct().Count() == count;
        return new Regions(
            isNamed ? labels! : [.. Enumerable.Range(1, count).Select(region => $"R{region}")], null, file.Name);
    }

    public static Regions Read(
        DataFile file, List<Notice> notices, string? nameColumn = null, string? networkColumn = null) =>
        new RegionsFile(Table.Read(file), notices).Read(nameColumn, networkColumn);

    public static void CheckCount(DataFile file, int count)
    {
        if (count is < 2 or > Limits.Regions)
            throw file.Error($"a connectome has 2 to {Limits.Regions:N0} regions, and this gives {count:N0}");
    }
}
