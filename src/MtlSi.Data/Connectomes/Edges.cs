namespace MtlSi.Data;

/// <summary>How the cells of a matrix were strung into a vector.</summary>
internal enum EdgeOrder
{
    /// <summary>(1,2) (1,3) (1,4) (2,3): numpy's triu_indices.</summary>
    ByRow,

    /// <summary>(1,2) (1,3) (2,3) (1,4): nilearn's vectors, and MATLAB's triu.</summary>
    ByColumn,
}

/// <summary>How the files of one subject are combined.</summary>
internal enum RunRule
{
    Average,
    Concatenate,
}

/// <summary>What a spec says of a connectome. Null is what it leaves unsaid.</summary>
internal sealed record ConnectomeOptions(
    Regions? Regions = null, EdgeOrder? Order = null, bool FromTimeSeries = false, bool FisherZ = false)
{
    /// <summary>Whether the order was given as nilearn's, whose vectors keep the diagonal by default.</summary>
    public bool IsFromNilearn { get; init; }

    public bool? HasDiagonal { get; init; }

    public bool? EmptyRegionsAreMissing { get; init; }

    public RunRule? Runs { get; init; }
}

/// <summary>
/// The first columns of a connectome's table: edge e joins regions A[e] &lt; B[e], row by row through the upper
/// triangle.
/// </summary>
internal sealed record Edges(Regions Regions, int[] A, int[] B)
{
    public int Count => A.Length;

    public static Edges Of(Regions regions)
    {
        var edges = new Edges(regions, new int[regions.EdgeCount], new int[regions.EdgeCount]);
        for (int a = 0, edge = 0; a < regions.Count; a++)
        {
            for (var b = a + 1; b < regions.Count; b++, edge++)
                (edges.A[edge], edges.B[edge]) = (a, b);
        }

        return edges;
    }

    /// <summary>The number of regions that have this many edges, if there is one.</summary>
    public static int? RegionsFor(long edges) =>
        (long)Math.Round((1 + Math.Sqrt(1 + (8.0 * edges))) / 2) is var regions && regions * (regions - 1) / 2 == edges
            ? (int)regions : null;

    /// <summary>The edge between two different regions.</summary>
    public int Between(int one, int other)
    {
        var a = Math.Min(one, other);
        return (a * ((2 * Regions.Count) - a - 1) / 2) + Math.Max(one, other) - a - 1;
    }

    public string[] Names() => Map((a, b) => $"{Regions.Names[a]}~{Regions.Names[b]}");

    public T[] Map<T>(Func<int, int, T> ofRegions)
    {
        var values = new T[Count];
        for (var edge = 0; edge < values.Length; edge++)
            values[edge] = ofRegions(A[edge], B[edge]);
        return values;
    }
}
