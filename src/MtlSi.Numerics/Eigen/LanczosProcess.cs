namespace MtlSi.Numerics.Eigen;

/// <summary>The basis V of the block Lanczos method, which grows a step at a time, and A as seen from it.</summary>
internal sealed class LanczosProcess : IDisposable
{
    // Eigenvalues within this share of each other may be copies of one.
    private const double Tied = 1e-4;

    private readonly Func<Matrix, Matrix> multiply;
    private readonly KrylovBasis basis;

    // The upper triangle of V A V'.
    private readonly Matrix projected;

    // What the last product left outside the basis, and the next block, which spans that.
    private Matrix remainder;
    private Matrix directions;

    /// <param name="multiply">W A, for directions in the rows of W.</param>
    /// <param name="size">The order of A.</param>
    /// <param name="block">The directions in a step.</param>
    /// <param name="capacity">The most vectors that the basis will hold.</param>
    public LanczosProcess(Func<Matrix, Matrix> multiply, int size, int block, int capacity)
    {
        this.multiply = multiply;
        basis = new KrylovBasis(capacity, size);
        projected = Matrix.Zeros(capacity, capacity);
        remainder = basis.RandomRows(block);
        directions = basis.Orthonormalize(remainder);
    }

    /// <summary>The vectors in the basis.</summary>
    public int Count => basis.Count;

    /// <summary>A block finds no more copies of an eigenvalue than it is wide, and no residual shows that.</summary>
    public static bool MayLackCopies(double[] values, int block, double smallestShare)
    {
        for (var first = 0; first + block < values.Length; first++)
        {
            var last = values[first + block - 1];
            if (last > smallestShare * values[0] && values[first] - last <= Tied * last)
                return true;
        }

        return false;
    }

    public void Dispose() => basis.Dispose();

    /// <summary>False if the product is not finite.</summary>
    public bool TryStep()
    {
        basis.Append(directions);
        remainder = multiply(directions);
        if (!double.IsFinite(Vectors.Norm(remainder.Values)))
            return false;

        var lastColumns = basis.RemoveFrom(remainder);
        for (var i = 0; i < Count; i++)
            lastColumns.Row(i).CopyTo(projected.Row(i)[(Count - lastColumns.Columns)..]);
        directions = basis.Orthonormalize(remainder);
        return true;
    }

    /// <summary>The best leading eigenpairs within the basis, with their vectors as weights on it.</summary>
    public SymmetricEigen RitzPairs(int count)
    {
        var corner = Matrix.Zeros(Count, Count);
        for (var i = 0; i < Count; i++)
            projected.Row(i)[..Count].CopyTo(corner.Row(i));
        return SymmetricEigen.Leading(corner, count);
    }

    /// <summary>|A v - value v| for each Ritz pair, but for the rounding of the products.</summary>
    public double[] Residuals(SymmetricEigen ritz)
    {
        // Only the last block's product reaches outside the basis, and the coupling says by how much.
        var coupling = Products.MultiplyTransposed(remainder, directions);
        var residuals = new double[ritz.Values.Length];
        for (var j = 0; j < residuals.Length; j++)
        {
            var onLastBlock = ritz.Vectors.Row(j)[^coupling.Rows..];
            residuals[j] = Vectors.Norm(Products.TransposeMultiply(coupling, onLastBlock));
        }

        return residuals;
    }

    /// <summary>Ritz pairs as eigenpairs of A.</summary>
    public SymmetricEigen InFull(SymmetricEigen ritz) => ritz with { Vectors = basis.Combine(ritz.Vectors) };

    /// <summary>Shrinks the basis to some Ritz vectors.</summary>
    public void Restart(SymmetricEigen ritz)
    {
        basis.ShrinkTo(ritz.Vectors);
        Array.Clear(projected.Values);
        for (var i = 0; i < ritz.Values.Length; i++)
            projected[i, i] = ritz.Values[i];
    }
}
