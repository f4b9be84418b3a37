using MtlSi.Numerics.Eigen;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics;

/// <summary>
/// Some leading eigenpairs of a large positive semidefinite matrix that is held in memory, by the block Lanczos method
/// with no restarts. Where the spectrum falls, that takes a fraction of the work of <see cref="SymmetricEigen"/>.
/// </summary>
internal static unsafe class FewEigenpairs
{
    // Narrow blocks need the fewest products. This is one tile of the product, or a few.
    private const int Width = 48;

    // Few pairs converge in the first steps. After those, each takes about so many products, and may take so many.
    private const int IdleProducts = 10 * Width;
    private const double UsualProductsPerPair = 2.75;
    private const int MostProductsPerPair = 4;

    private const int FirstCheck = 15 * Width;

    /// <summary>Null where the matrix is too small for so many, or where they converge too slowly.</summary>
    /// <param name="a">Its upper triangle is read, and copied over the lower.</param>
    /// <param name="count">How many are wanted.</param>
    /// <param name="tolerance">Each |A v - value v| is at most this share of its value.</param>
    public static SymmetricEigen? TryLeading(Block<double> a, int count, double tolerance)
    {
        var capacity = Counts.Padded(IdleProducts + (MostProductsPerPair * count), Width);
        if (2 * capacity > a.Rows)
            return null;

        Products.MirrorUpper(a);
        using var process = new LanczosProcess(directions => Multiply(directions, a), a.Rows, Width, capacity);
        var nextCheck = FirstCheck;
        while (process.Count < capacity && process.TryStep())
        {
            if (process.Count < Math.Min(nextCheck, capacity))
                continue;

            var ritz = process.RitzPairs(Math.Min(count, process.Count));
            var found = CountConverged(ritz.Values, process.Residuals(ritz), tolerance);
            if (found == count)
                return LanczosProcess.MayLackCopies(ritz.Values, Width, smallestShare: 0) ? null : process.InFull(ritz);
            if (process.Count > IdleProducts + (MostProductsPerPair * found))
                return null;
            nextCheck = process.Count + (int)(UsualProductsPerPair * (count - found));
        }

        return null;
    }

    // From the largest on, up to the first that has not.
    private static int CountConverged(double[] values, double[] residuals, double tolerance) =>
        values.Zip(residuals).TakeWhile(pair => pair.Second < tolerance * pair.First).Count();

    // As (A W')', because the product then reads A where it lies.
    private static Matrix Multiply(Matrix directions, Block<double> a)
    {
        var transposed = Matrix.Unfilled(a.Rows, directions.Rows);
        fixed (double* from = directions.Values, to = transposed.Values)
            Product.Apply(Update.Set, Block.Of(transposed, to), a, Block.Of(directions, from).Transposed);
        return transposed.Transpose();
    }
}
