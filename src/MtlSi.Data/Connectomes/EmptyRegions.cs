using System.Collections.Concurrent;

namespace MtlSi.Data;

/// <summary>
/// Collects the regions whose edges are all 0 in a subject, which is how many pipelines mark a region without signal.
/// Subjects may be examined in parallel.
/// </summary>
/// <param name="edges">The connectome's edges.</param>
/// <param name="areMissing">What the spec says that such regions mean, if it does.</param>
internal sealed class EmptyRegions(Edges edges, bool? areMissing)
{
    private readonly ConcurrentDictionary<string, int[]> byPlace = new();

    /// <summary>
    /// Whether a subject needs a closer look, from the edges of its first region, which has one to each other.
    /// </summary>
    public bool MayBeIn(ReadOnlySpan<double> firstEdges) =>
        areMissing != false && edges.Regions.Count > 2 && firstEdges[..(edges.Regions.Count - 1)].Contains(0);

    /// <summary>
    /// Notes a subject's empty regions. Returns true after making their edges NaN, if they are missing.
    /// </summary>
    public bool Examine(string place, Span<double> values)
    {
        if (!MayBeIn(values)
            || Find(values) is not [_, ..] empty
            || (areMissing is null && IsSparse(values, empty.Length)))
            return false;
        byPlace[place] = empty;
        if (areMissing != true)
            return false;
        foreach (var region in empty)
        {
            foreach (var other in Enumerable.Range(0, edges.Regions.Count).Where(other => other != region))
                values[edges.Between(region, other)] = double.NaN;
        }

        return true;
    }

    public IEnumerable<Notice> Notices(DataFile source)
    {
        if (byPlace.IsEmpty)
            return [];
        var regions = byPlace.Values.SelectMany(empty => empty).CountBy(region => region)
            .OrderByDescending(region => region.Value).ThenBy(region => region.Key)
            .Select(region => $"'{edges.Regions.Names[region.Key]}' ({region.Value:N0})");
        var found = $"{source.Name}: in {Wording.Count(byPlace.Count, "matrix", "matrices")} "
            + $"every edge of a region is 0: {Wording.List(regions, 5)}.";
        if (areMissing == true)
            return [Notice.Note("empty-regions", $"{found} Those edges were read as missing.")];
        var message = $"{found} The zeros were used as data. If they mean that the region was not measured, add  "
            + "empty_regions: missing  under 'connectome'; if they are true,  empty_regions: zero";
        return [new Notice(Severity.Warning, "empty-regions", message, [.. byPlace.Keys.Order(NaturalOrder.Instance)])];
    }

    private int[] Find(ReadOnlySpan<double> values)
    {
        var hasZero = new bool[edges.Regions.Count];
        var hasOther = new bool[edges.Regions.Count];
        for (var edge = 0; edge < values.Length; edge++)
        {
            if (double.IsNaN(values[edge]))
                continue;
            var seen = values[edge] == 0 ? hasZero : hasOther;
            seen[edges.A[edge]] = true;
            seen[edges.B[edge]] = true;
        }

        return [.. Enumerable.Range(0, hasZero.Length).Where(region => hasZero[region] && !hasOther[region])];
    }

    // Where most edges are 0 anyway, as after a threshold, a region with no connection is no surprise.
    private bool IsSparse(ReadOnlySpan<double> values, int emptyCount)
    {
        long others = edges.Regions.Count - emptyCount;
        return 2L * (values.Length - values.Count(0.0)) < others * (others - 1) / 2;
    }
}
