using MtlSi.Numerics.Eigen;

namespace MtlSi.Numerics;

/// <summary>Estimates of eigenpairs, with the largest |A v - value v| / value that a fresh product found.</summary>
internal sealed record CheckedEigen(SymmetricEigen Eigen, double LargestResidual);

/// <summary>
/// The leading eigenpairs of a positive semidefinite A that is known only by its products. This is the block Lanczos
/// method (Golub and Underwood) with full reorthogonalization and thick restarts (Wu and Simon).
/// </summary>
/// <param name="multiply">W A, for directions in the rows of W.</param>
/// <param name="size">The order of A.</param>
/// <param name="tolerance">The residual to get under, as a share of its eigenvalue.</param>
/// <param name="smallestShare">The products cannot resolve an eigenvalue under this share of the largest.</param>
internal sealed class BlockLanczos(Func<Matrix, Matrix> multiply, int size, double tolerance, double smallestShare)
{
    // The iteration gives up after this many products for each vector that a restart keeps. Pure noise takes about 10.
    private const int MostProducts = 100;

    // Blocks are whole tiles of the product. Wider ones take fewer passes over the data, and more arithmetic.
    private const int BlockUnit = 48;
    private const int WidestBlock = 5 * BlockUnit;

    // Beside the wanted vectors, in blocks: what the basis has room for, and what a restart keeps.
    private const int SpareBlocks = 10;
    private const int KeptBlocks = 2;

    // The iteration's own residuals leave out the rounding of the products, so they must get this far under.
    private const double Margin = 0.5;

    // Eigenvalues within this share of each other may be copies of one.
    private const double Tied = 1e-4;

    /// <summary>Called after each step, with a guess at the share of the work that is done.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>How many vectors of A's order are held at once, at most.</summary>
    public static int VectorsHeld(int count) => (3 * count) + ((SpareBlocks + KeptBlocks + 4) * BlockFor(count));

    /// <summary>
    /// The estimates need not have converged: their residual says. Null if a product is not finite.
    /// </summary>
    public CheckedEigen? Leading(int count)
    {
        var block = BlockFor(count);
        var eigen = Iterate(count, block);

        // A block finds no more copies of an eigenvalue than it is wide, and no residual would show the loss.
        if (eigen is not null && MayLackCopies(eigen.Values, block))
            eigen = Iterate(count, block: count);
        return eigen is null ? null : new CheckedEigen(eigen, LargestResidual(eigen));
    }

    private static int BlockFor(int count) => Math.Clamp(count / 2 / BlockUnit * BlockUnit, BlockUnit, WidestBlock);

    private bool MayLackCopies(double[] values, int block)
    {
        for (var first = 0; first + block < values.Length; first++)
        {
            var last = values[first + block - 1];
            if (last > smallestShare * values[0] && values[first] - last <= Tied * last)
                return true;
        }

        return false;
    }

    private SymmetricEigen? Iterate(int count, int block)
    {
        var kept = count + (KeptBlocks * block);
        var capacity = Math.Min(count + (SpareBlocks * block), size - block);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(kept + block, capacity);
        using var basis = new KrylovBasis(capacity, size);

        // The upper triangle of V A V'.
        var projected = Matrix.Zeros(capacity, capacity);
        var directions = basis.Orthonormalize(basis.RandomRows(block));
        for (var step = 1; ; step++)
        {
            basis.Append(directions);
            var remainder = multiply(directions);
            if (!double.IsFinite(Vectors.Norm(remainder.Values)))
                return null;

            SetLastColumns(projected, basis.RemoveFrom(remainder));
            directions = basis.Orthonormalize(remainder);
            Progress?.Invoke(1 - Math.Exp(-2.0 * step * block / capacity));
            if (basis.Count < kept)
                continue;

            var ritz = SymmetricEigen.Leading(Corner(projected, basis.Count), kept);
            var wanted = ritz.First(count);
            var residuals = Residuals(wanted, coupling: Products.MultiplyTransposed(remainder, directions));
            var isHopeless = step * block >= MostProducts * kept || IsTooSteep(wanted.Values, residuals);
            if (isHopeless || HasConverged(wanted.Values, residuals))
                return wanted with { Vectors = basis.Combine(wanted.Vectors) };

            if (basis.Count + block > capacity)
            {
                basis.ShrinkTo(ritz.Vectors);
                SetDiagonal(projected, ritz.Values);
            }
        }
    }

    private bool HasConverged(double[] values, double[] residuals) =>
        values.Zip(residuals).All(pair => pair.Second <= Margin * tolerance * pair.First);

    private bool IsTooSteep(double[] values, double[] residuals) =>
        values[^1] + residuals[^1] <= smallestShare * values[0];

    // Only the last block's product reaches outside the basis, and the coupling says by how much.
    private static double[] Residuals(SymmetricEigen ritz, Matrix coupling)
    {
        var residuals = new double[ritz.Values.Length];
        for (var j = 0; j < residuals.Length; j++)
        {
            var onLastBlock = ritz.Vectors.Row(j)[^coupling.Rows..];
            residuals[j] = Vectors.Norm(Products.TransposeMultiply(coupling, onLastBlock));
        }

        return residuals;
    }

    private double LargestResidual(SymmetricEigen eigen)
    {
        if (eigen.Values[^1] <= smallestShare * eigen.Values[0])
            return double.PositiveInfinity;

        var residuals = multiply(eigen.Vectors);
        var largest = 0.0;
        foreach (var (j, value) in eigen.Values.Index())
        {
            Vectors.AddScaled(residuals.Row(j), -value, eigen.Vectors.Row(j));
            largest = Math.Max(largest, Vectors.Norm(residuals.Row(j)) / value);
        }

        return largest;
    }

    private static void SetLastColumns(Matrix projected, Matrix columns)
    {
        var first = columns.Rows - columns.Columns;
        for (var i = 0; i < columns.Rows; i++)
            columns.Row(i).CopyTo(projected.Row(i)[first..]);
    }

    private static void SetDiagonal(Matrix projected, double[] values)
    {
        Array.Clear(projected.Values);
        for (var i = 0; i < values.Length; i++)
            projected[i, i] = values[i];
    }

    private static Matrix Corner(Matrix square, int order)
    {
        var corner = Matrix.Zeros(order, order);
        for (var i = 0; i < order; i++)
            square.Row(i)[..order].CopyTo(corner.Row(i));
        return corner;
    }
}
