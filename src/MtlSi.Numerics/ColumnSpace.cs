using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics;

/// <summary>
/// The span of the columns of X, without the directions whose singular value is under 1e-7 of the largest.
/// </summary>
/// <param name="Basis">Orthonormal columns, n x rank.</param>
/// <param name="Solver">
/// p x rank, with Basis = X Solver. Solver Basis'y is the least-squares solution of least norm.
/// </param>
internal sealed record ColumnSpace(Matrix Basis, Matrix Solver)
{
    // Bounds on the condition number of X'X: under the first, one Cholesky step is enough, and under the second the
    // rank is full.
    private const double WellConditioned = 1e3;
    private const double FullRank = 1e12;

    public int Rank => Basis.Columns;

    /// <param name="x">X.</param>
    /// <param name="gram">X'X, if it is at hand.</param>
    public static ColumnSpace Of(Matrix x, Matrix? gram = null)
    {
        if (x.Columns > x.Rows)
            return Along(x, Of(x.Transpose()).Basis);

        gram ??= Products.Gram(x);
        return TryOfFullRank(x, gram) ?? Along(x, DirectionsOfRank(x, gram));
    }

    // With X'X = L L', X inverse(L') is orthonormal.
    private static ColumnSpace? TryOfFullRank(Matrix x, Matrix gram)
    {
        if (Cholesky.TryFactor(gram)?.InverseLower() is not { } inverse)
            return null;

        var conditionBound = LargestRowSum(gram) * LargestRowSum(Products.Gram(inverse));
        var hasFullRank = conditionBound < FullRank;
        if (!hasFullRank)
            return null;

        var space = new ColumnSpace(TimesTransposedLower(x, inverse), inverse.Transpose());
        return conditionBound < WellConditioned ? space : space.Orthonormalized();
    }

    // The right singular vectors that count toward the rank, in columns.
    private static Matrix DirectionsOfRank(Matrix x, Matrix gram)
    {
        Matrix GramAlong(Matrix directions) => Products.Gram(Products.MultiplyTransposed(x, directions));

        return GramSpectrum.Refine(SymmetricEigen.All(gram), GramAlong).Vectors.Transpose();
    }

    private static ColumnSpace Along(Matrix x, Matrix directions)
    {
        var rough = new ColumnSpace(Products.Multiply(x, directions), directions);

        // The second step removes the rounding of the first.
        return rough.Orthonormalized().Orthonormalized();
    }

    private static double LargestRowSum(Matrix a)
    {
        var largest = 0.0;
        for (var i = 0; i < a.Rows; i++)
        {
            var sum = 0.0;
            foreach (var value in a.Row(i))
                sum += Math.Abs(value);
            largest = Math.Max(largest, sum);
        }

        return largest;
    }

    private static unsafe Matrix TimesTransposedLower(Matrix a, Matrix lower)
    {
        var result = Matrix.Zeros(a.Rows, lower.Rows);
        fixed (double* target = result.Values, left = a.Values, right = lower.Values)
            Triangular.MultiplyUpper(Block.Of(result, target), Block.Of(a, left), Block.Of(lower, right).Transposed);
        return result;
    }

    private ColumnSpace Orthonormalized()
    {
        var inverse = Cholesky.TryFactor(Products.Gram(Basis))?.InverseLower()
            ?? throw new ComputationException(
                $"no orthonormal basis was found for {Rank} columns of {Basis.Rows} rows");
        return new(TimesTransposedLower(Basis, inverse), TimesTransposedLower(Solver, inverse));
    }
}
