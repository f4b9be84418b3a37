namespace MtlSi.Data;

/// <summary>A table or array with one edge vector a row. Its edges come first, named and in order; its other columns follow.</summary>
internal sealed class EdgeVectorTable : Table
{
    private readonly Table stored;
    private readonly int[] columns;
    private readonly Lazy<ArrayView> numbers;

    /// <param name="stored">The file as it is.</param>
    /// <param name="idColumn">The one named column that is not an edge, if any.</param>
    /// <param name="options">The spec's settings.</param>
    public EdgeVectorTable(Table stored, int? idColumn, ConnectomeOptions options) : base(stored.File)
    {
        this.stored = stored;
        var others = Enumerable.Range(0, stored.Names.Length).Where(column => column == idColumn || stored.IsUnnamed(column)).ToArray();
        var vector = Enumerable.Range(0, stored.Names.Length).Except(others).ToArray();
        Edges = Edges.Of(FitRegions(File, vector.Length, options.Regions));
        columns = options.Order switch
        {
            EdgeOrder.ByRow => [.. vector, .. others],
            EdgeOrder.ByColumn => [.. Edges.Map((a, b) => vector[(b * (b - 1) / 2) + a]), .. others],
            _ => throw NoOrder(File),
        };
        Names = [.. Edges.Names(), .. others.Select(column => stored.Names[column])];
        numbers = new(() =>
        {
            if (Array.FindIndex(vector, column => stored.TextCells(column) > 0) is >= 0 and var withText)
                stored.NumbersOf(vector[withText]);
            return stored.Numbers.Select(null, columns).WithFisherZ(options.FisherZ);
        });
    }

    public override string[] Names { get; }

    public override int Rows => stored.Rows;

    public override ArrayView Numbers => numbers.Value;

    public override List<Notice> Notices => stored.Notices;

    public override Edges Edges { get; }

    public static InputException NoOrder(DataFile file) => file.Error(
        "edge vectors need connectome.order: numpy-triu for (1,2) (1,3) (1,4) (2,3), or nilearn or matlab-triu "
        + "for (1,2) (1,3) (2,3) (1,4); a wrong order would scramble the map, so there is no default");

    /// <summary>The regions of edge vectors of this length.</summary>
    public static Regions FitRegions(DataFile file, int length, Regions? regions)
    {
        var implied = Edges.RegionsFor(length);
        if (regions is null && implied is { } count)
            return Regions.Implied(file, count, null);
        if (regions?.EdgeCount == length)
            return regions;
        var wanted = regions is null ? "no number of regions has that many edges"
            : $"the {regions.Count} regions of {regions.Origin} have {regions.EdgeCount:N0} edges";
        var remedy = regions is not null && length == regions.EdgeCount + regions.Count
            ? "they seem to hold the diagonal, so export them without it"
            : regions is not null && length == regions.Count * regions.Count ? "they seem to be whole matrices, so save them as a stack"
            : implied is not null ? $"they would fit {implied} regions, so check the regions file"
            : "every column but the one named by 'id' must be an edge, without the diagonal";
        throw file.Error($"the edge vectors have {Wording.Count(length, "value")}, but {wanted}; {remedy}");
    }

    public override bool IsUnnamed(int column) => stored.IsUnnamed(columns[column]);

    public override int TextCells(int column) => column < Edges.Count ? 0 : stored.TextCells(columns[column]);

    public override string?[] Texts(int column) => column < Edges.Count ? base.Texts(column) : stored.Texts(columns[column]);

    public override string Place(int row) => stored.Place(row);
}
