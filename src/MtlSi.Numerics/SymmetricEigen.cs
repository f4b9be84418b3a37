using MtlSi.Numerics.Eigen;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics;

/// <summary>
/// Eigenvalues of a symmetric matrix in decreasing order, with one unit eigenvector in each row of
/// <paramref name="Vectors"/>.
/// </summary>
internal sealed unsafe record SymmetricEigen(double[] Values, Matrix Vectors)
{
    public static SymmetricEigen All(Matrix a) => Leading(a, a.Rows);

    public static SymmetricEigen Leading(Matrix a, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, a.Rows);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, a.Rows);
        var copy = a.Copy();
        fixed (double* values = copy.Values)
            return InPlace(Block.Of(copy, values), _ => count);
    }

    /// <summary>
    /// Reads the upper triangle and overwrites the matrix. <paramref name="choose"/> sees all values and says how many
    /// to keep.
    /// </summary>
    public static SymmetricEigen InPlace(Block<double> a, Func<double[], int> choose, SimdPath? path = null)
    {
        var size = a.Rows;
        if (size == 0)
            return new(new double[choose([])], Matrix.Zeros(0, 0));

        var scale = Normalize(a);
        var reduction = new Reduction(a, path ?? Product.Widest);
        var tridiagonal = new TridiagonalEigen(reduction.Diagonal, reduction.OffDiagonal);
        var order = Increasing(tridiagonal.Values);
        Array.Reverse(order);
        var values = Array.ConvertAll(order, i => tridiagonal.Values[i] * scale);

        // The chosen columns of the identity become eigenvectors of the tridiagonal matrix, and then of A.
        var columns = Matrix.Zeros(size, choose(values));
        for (var j = 0; j < columns.Columns; j++)
            columns[order[j], j] = 1;
        fixed (double* pinned = columns.Values)
        {
            var z = Block.Of(columns, pinned);
            tridiagonal.Apply(z);
            reduction.Apply(z);
        }

        return new(values[..columns.Columns], columns.Transpose());
    }

    /// <summary>The indices that sort <paramref name="values"/>.</summary>
    public static int[] Increasing(double[] values)
    {
        var order = new int[values.Length];
        for (var i = 0; i < order.Length; i++)
            order[i] = i;
        Array.Sort((double[])values.Clone(), order);
        return order;
    }

    /// <summary>The largest few of these eigenvalues, with their vectors.</summary>
    public SymmetricEigen First(int count)
    {
        var size = Vectors.Columns;
        return new SymmetricEigen(Values[..count], new Matrix(count, size, Vectors.Values[..(count * size)]));
    }

    // Divides by a power of two, which is exact, so that squares neither overflow nor vanish.
    private static double Normalize(Block<double> a)
    {
        var largest = 0.0;
        for (var i = 0; i < a.Rows; i++)
            largest = Math.Max(largest, Numerics.Vectors.LargestMagnitude(a.Row(i)[i..]));
        if (!double.IsFinite(largest))
        {
            throw new ComputationException(
                "a matrix to decompose holds a value that is not finite; look for huge values in the data");
        }

        var scale = double.IsNormal(largest) ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
        for (var i = 0; i < a.Rows; i++)
            Numerics.Vectors.Scale(a.Row(i)[i..], 1 / scale);
        return scale;
    }
}
