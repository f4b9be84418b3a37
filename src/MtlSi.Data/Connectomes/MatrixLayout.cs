namespace MtlSi.Data;

/// <summary>Where the edges lie in a square matrix, and the check that it is symmetric.</summary>
internal sealed class MatrixLayout
{
    // Wide enough for single precision and for text rounded to four decimals.
    private const double Tolerance = 2e-4;

    private readonly Edges edges;

    /// <param name="edges">The edges wanted.</param>
    /// <param name="positions">The row and column of each region.</param>
    /// <param name="rowStride">The elements from one row to the next.</param>
    /// <param name="columnStride">The elements from one column to the next.</param>
    public MatrixLayout(Edges edges, int[] positions, long rowStride, long columnStride)
    {
        // The triangle that is stored in order is the faster one to read.
        var (slow, fast) = (Math.Max(rowStride, columnStride), Math.Min(rowStride, columnStride));
        this.edges = edges;
        Upper = edges.Map((a, b) => (positions[a] * slow) + (positions[b] * fast));
        Lower = edges.Map((a, b) => (positions[b] * slow) + (positions[a] * fast));
    }

    public long[] Upper { get; }

    public long[] Lower { get; }

    /// <summary>The position of each region among <paramref name="labels"/>; null where the labels name none of the regions.</summary>
    public static int[]? Align(string place, string[] labels, Regions regions)
    {
        if (labels.AsSpan().SequenceEqual(regions.Names))
            return [.. Enumerable.Range(0, labels.Length)];
        var index = new NameIndex(labels);
        var found = Array.ConvertAll(regions.Names, index.Find);
        if (found.All(positions => positions.Length == 0))
            return null;
        if (Array.FindIndex(found, positions => positions.Length != 1) is >= 0 and var region)
        {
            var name = regions.Names[region];
            throw new InputException(found[region].Length > 1
                ? $"{place}: the label '{name}' is there twice; give each region its own label"
                : $"{place}: no label is '{name}', a region of {regions.Origin}; the labels and the regions must be the same names"
                    + Wording.DidYouMean(name, labels.Except(regions.Names)));
        }

        return found.DistinctBy(positions => positions[0]).Count() == found.Length ? Array.ConvertAll(found, positions => positions[0])
            : throw new InputException(
                $"{place}: two regions of {regions.Origin} differ only in case and match one label; spell them alike");
    }

    public static Notice UnmatchedLabels(string source, Regions regions) => Notice.Warning("labels-unmatched",
        $"No label in {source} is a name in {regions.Origin}, so the regions were taken to be in the same order. Check that they are.");

    public void CheckSymmetric(Func<string> place, ReadOnlySpan<double> upper, ReadOnlySpan<double> lower)
    {
        if (System.Runtime.InteropServices.MemoryMarshal.AsBytes(upper)
            .SequenceEqual(System.Runtime.InteropServices.MemoryMarshal.AsBytes(lower)))
            return;
        var scale = 0.0;
        foreach (var value in upper)
            scale = double.IsFinite(value) ? Math.Max(scale, Math.Abs(value)) : scale;
        for (var edge = 0; edge < upper.Length; edge++)
        {
            if (upper[edge].Equals(lower[edge]) || Math.Abs(upper[edge] - lower[edge]) <= Tolerance * scale)
                continue;
            var (a, b) = (edges.Regions.Names[edges.A[edge]], edges.Regions.Names[edges.B[edge]]);
            throw new InputException($"{place()}: the matrix is not symmetric: the two cells of '{a}' and '{b}' are {upper[edge]:G6} and "
                + $"{lower[edge]:G6}; fill both triangles alike, or if these are time series set  from: timeseries");
        }
    }
}
