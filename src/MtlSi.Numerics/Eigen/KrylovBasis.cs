using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics.Eigen;

/// <summary>Orthonormal rows V, which grow a block at a time.</summary>
internal sealed unsafe class KrylovBasis(int capacity, int size) : IDisposable
{
    // Added to the diagonal of a Gram matrix, as a share of its trace, this outweighs its rounding (Fukaya et al.).
    private const double Shift = 1e-12;

    // Rows that depend on the others get this much noise, which a few rounds make into new directions.
    private const double Nudge = 1e-14;
    private const int MostRounds = 10;

    // Within this distance of the identity, one more Cholesky step leaves only rounding.
    private const double NearlyOrthonormal = 0.5;

    private readonly NativeMatrix<double> space = new(capacity, size);
    private readonly KeyedRandom random = new(0, "krylov");

    public int Count { get; private set; }

    private Block<double> Rows => space.Block.RowRange(0, Count);

    public void Dispose() => space.Dispose();

    /// <summary>Normal draws, which are the same in every run.</summary>
    public Matrix RandomRows(int count)
    {
        var rows = Matrix.Zeros(count, size);
        random.FillNormal(rows.Values);
        return rows;
    }

    /// <summary>The rows must come from <see cref="Orthonormalize"/>.</summary>
    public void Append(Matrix rows)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Count + rows.Rows, capacity);
        for (var i = 0; i < rows.Rows; i++)
            rows.Row(i).CopyTo(space.Block.Row(Count + i));
        Count += rows.Rows;
    }

    /// <summary>Y V.</summary>
    public Matrix Combine(Matrix weights)
    {
        var rows = Matrix.Zeros(weights.Rows, size);
        fixed (double* from = weights.Values, to = rows.Values)
            Product.Apply(Update.Set, Block.Of(rows, to), Block.Of(weights, from), Rows);
        return rows;
    }

    /// <summary>V becomes Y V, for a Y with orthonormal rows.</summary>
    public void ShrinkTo(Matrix weights)
    {
        var kept = Combine(weights);
        Count = 0;
        Append(kept);
    }

    /// <summary>Takes W V'V out of W, and returns V W'.</summary>
    public Matrix RemoveFrom(Matrix rows)
    {
        var coefficients = Matrix.Zeros(Count, rows.Rows);
        fixed (double* pinnedRows = rows.Values, pinnedCoefficients = coefficients.Values)
        {
            var w = Block.Of(rows, pinnedRows);
            var along = Block.Of(coefficients, pinnedCoefficients);
            Product.Apply(Update.Set, along, Rows, w.Transposed);
            Product.Apply(Update.Subtract, w, along.Transposed, Rows);
        }

        return coefficients;
    }

    /// <summary>
    /// As many orthonormal rows, orthogonal to V, which span the given rows beside V. Those may have any rank.
    /// </summary>
    public Matrix Orthonormalize(Matrix rows)
    {
        for (var round = 0; round < MostRounds; round++)
        {
            rows = Whitened(rows, Products.RowGram(rows), Shift);
            RemoveFrom(rows);
            var gram = Products.RowGram(rows);
            if (DistanceFromIdentity(gram) < NearlyOrthonormal)
                return Whitened(rows, gram, shift: 0);
            Vectors.AddScaled(rows.Values, Nudge / Math.Sqrt(size), RandomRows(rows.Rows).Values);
        }

        throw new ComputationException($"no {rows.Rows} directions were found beside {Count} others among {size}");
    }

    // inverse(L) W, where L L' is the Gram matrix of W with its diagonal raised. Rows of zeros stay as they are.
    private static Matrix Whitened(Matrix rows, Matrix gram, double shift)
    {
        var trace = Vectors.Dot(rows.Values, rows.Values);
        for (var i = 0; i < gram.Rows; i++)
            gram[i, i] += shift * trace;
        return Cholesky.TryFactor(gram)?.SolveLower(rows) ?? rows.Copy();
    }

    private static double DistanceFromIdentity(Matrix square)
    {
        var difference = Matrix.Identity(square.Rows);
        Vectors.AddScaled(difference.Values, -1, square.Values);
        return Vectors.Norm(difference.Values);
    }
}
