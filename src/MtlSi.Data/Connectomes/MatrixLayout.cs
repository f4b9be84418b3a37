namespace MtlSi.Data;

/// <summary>Where a subject's edges lie among its stored cells.</summary>
/// <param name="Upper">The cell of each edge.</param>
/// <param name="Lower">Its mirror image, if both triangles are stored.</param>
/// <param name="Diagonal">The cell of each region with itself, if those are stored.</param>
internal sealed record MatrixLayout(long[] Upper, long[]? Lower, long[]? Diagonal)
{
    /// <param name="edges">The edges wanted.</param>
    /// <param name="positions">The row and column of each region, if they are not in order.</param>
    /// <param name="rowStride">The elements from one row to the next.</param>
    /// <param name="columnStride">The elements from one column to the next.</param>
    public static MatrixLayout OfSquare(Edges edges, int[]? positions, long rowStride, long columnStride)
    {
        // The triangle that is stored in order is the faster one to read.
        var slow = Math.Max(rowStride, columnStride);
        var fast = Math.Min(rowStride, columnStride);
        var at = positions ?? [.. Enumerable.Range(0, edges.Regions.Count)];
        return new MatrixLayout(
            edges.Map((a, b) => (at[a] * slow) + (at[b] * fast)),
            edges.Map((a, b) => (at[b] * slow) + (at[a] * fast)),
            Array.ConvertAll(at, position => position * (slow + fast)));
    }

    public static MatrixLayout OfTriangle(Edges edges, EdgeOrder order, bool hasDiagonal)
    {
        var size = edges.Regions.Count;
        return hasDiagonal
            ? new(edges.Map((a, b) => TriangleCell(order, size, a, b)), null, DiagonalCells(order, size))
            : new(edges.Map((a, b) => TriangleCell(order, size - 1, a, b - 1)), null, null);
    }

    public static long[] DiagonalCells(EdgeOrder order, int size) =>
        [.. Enumerable.Range(0, size).Select(region => TriangleCell(order, size, region, region))];

    /// <summary>
    /// The place of row a and column b, from a on, in a vector of an upper triangle with its diagonal.
    /// </summary>
    public static long TriangleCell(EdgeOrder order, long size, long a, long b) =>
        order == EdgeOrder.ByRow ? (a * size) - (a * (a + 1) / 2) + b : (b * (b + 1) / 2) + a;
}
