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
        if (eigen is not null && LanczosProcess.MayLackCopies(eigen.Values, block, smallestShare))
            eigen = Iterate(count, block: count);
        return eigen is null ? null : new CheckedEigen(eigen, LargestResidual(eigen));
    }

    private static int BlockFor(int count) => Math.Clamp(count / 2 / BlockUnit * BlockUnit, BlockUnit, WidestBlock);

    private SymmetricEigen? Iterate(int count, int block)
    {
        var kept = count + (KeptBlocks * block);
        var capacity = Math.Min(count + (SpareBlocks * block), size - block);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(kept + block, capacity);
        using var process = new LanczosProcess(multiply, size, block, capacity);
        for (var step = 1; process.TryStep(); step++)
        {
            Progress?.Invoke(1 - Math.Exp(-2.0 * step * block / capacity));
            if (process.Count < kept)
                continue;

            var ritz = process.RitzPairs(kept);
            var wanted = ritz.First(count);
            var residuals = process.Residuals(wanted);
            var isHopeless = step * block >= MostProducts * kept || IsTooSteep(wanted.Values, residuals);
            if (isHopeless || HasConverged(wanted.Values, residuals))
                return process.InFull(wanted);
            if (process.Count + block > capacity)
                process.Restart(ritz);
        }

        return null;
    }

    private bool HasConverged(double[] values, double[] residuals) =>
        values.Zip(residuals).All(pair => pair.Second <= Margin * tolerance * pair.First);

    private bool IsTooSteep(double[] values, double[] residuals) =>
        values[^1] + residuals[^1] <= smallestShare * values[0];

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
}
