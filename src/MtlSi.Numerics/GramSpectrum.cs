namespace MtlSi.Numerics;

/// <summary>Singular values and vectors of X from its Gram matrix, accurate down to the threshold of rank.</summary>
internal static class GramSpectrum
{
    /// <summary>A singular value under 1e-7 of the largest does not count toward the rank. This is that ratio squared.</summary>
    public const double RankThreshold = 1e-14;

    /// <summary>Rounding in the Gram matrix spoils an eigenvalue below this share of the largest by more than 1e-8 of itself.</summary>
    public const double Trusted = 1e-8;

    public static int CountAbove(double[] decreasing, double share) =>
        decreasing.Count(value => value > share * decreasing[0] && value > 0);

    /// <summary>
    /// Recomputes the small eigenvalues of <paramref name="all"/> from the data, and drops those that the rank ignores.
    /// <paramref name="gramAlong"/> gives V X'X V' for directions in the rows of V, by way of X V'.
    /// </summary>
    public static SymmetricEigen Refine(SymmetricEigen all, Func<Matrix, Matrix> gramAlong)
    {
        var (size, trusted) = (all.Vectors.Columns, CountAbove(all.Values, Trusted));
        var (values, vectors) = (all.Values, all.Vectors.Values);
        if (trusted > 0 && trusted < values.Length)
        {
            var tail = new Matrix(values.Length - trusted, size, vectors[(trusted * size)..]);
            var small = SymmetricEigen.All(gramAlong(tail));
            values = [.. values[..trusted], .. small.Values];
            vectors = [.. vectors.AsSpan(0, trusted * size), .. Products.Multiply(small.Vectors, tail).Values];
        }

        var rank = CountAbove(values, RankThreshold);
        return new(values[..rank], new Matrix(rank, size, vectors[..(rank * size)]));
    }
}
