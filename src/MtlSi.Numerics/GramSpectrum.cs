namespace MtlSi.Numerics;

/// <summary>Singular values and vectors of X from its Gram matrix, accurate down to the threshold of rank.</summary>
internal static class GramSpectrum
{
    /// <summary>
    /// A singular value under 1e-7 of the largest does not count toward the rank. This is that ratio squared.
    /// </summary>
    public const double RankThreshold = 1e-14;

    /// <summary>
    /// Rounding in the Gram matrix spoils an eigenvalue below this share of the largest by more than 1e-8 of itself.
    /// </summary>
    public const double Trusted = 1e-8;

    public static int CountAbove(double[] decreasing, double share) =>
        decreasing.Count(value => value > share * decreasing[0] && value > 0);

    /// <summary>
    /// Recomputes the small eigenvalues of <paramref name="all"/> from the data, and drops those that the rank ignores.
    /// <paramref name="gramAlong"/> gives V X'X V' for directions in the rows of V, by way of X V'.
    /// </summary>
    public static SymmetricEigen Refine(SymmetricEigen all, Func<Matrix, Matrix> gramAlong)
    {
        var trusted = CountAbove(all.Values, Trusted);
        var refined = trusted > 0 && trusted < all.Values.Length ? WithTailRecomputed(all, trusted, gramAlong) : all;
        return refined.First(CountAbove(refined.Values, RankThreshold));
    }

    private static SymmetricEigen WithTailRecomputed(SymmetricEigen all, int trusted, Func<Matrix, Matrix> gramAlong)
    {
        var size = all.Vectors.Columns;
        var tail = new Matrix(all.Values.Length - trusted, size, all.Vectors.Values[(trusted * size)..]);
        var withinTail = SymmetricEigen.All(gramAlong(tail));
        var tailVectors = Products.Multiply(withinTail.Vectors, tail);

        double[] values = [.. all.Values.AsSpan(0, trusted), .. withinTail.Values];
        double[] vectors = [.. all.Vectors.Values.AsSpan(0, trusted * size), .. tailVectors.Values];
        return new SymmetricEigen(values, new Matrix(values.Length, size, vectors));
    }
}
