using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics.Eigen;

/// <summary>Householder reflections I - v v', with |v|^2 = 2, or v = 0 where nothing needs reflecting.</summary>
internal static unsafe class Reflectors
{
    // Matrices are scaled to entries near 1, so a vector this short is nothing, and its square would lose digits to
    // underflow.
    private const double Negligible = 1e-280;

    /// <summary>Overwrites x with the v that reflects it onto the first axis, and returns where it lands.</summary>
    public static double Make(Span<double> x)
    {
        var head = x[0];
        var squaresOfTail = Vectors.Dot(x[1..], x[1..]);
        if (squaresOfTail < Negligible)
        {
            x.Clear();
            return head;
        }

        var signedNorm = Math.CopySign(Math.Sqrt((head * head) + squaresOfTail), head);
        x[0] += signedNorm;
        Vectors.Scale(x, 1 / Math.Sqrt(signedNorm * x[0]));
        return -signedNorm;
    }

    /// <summary>
    /// Z becomes H_0 H_1 ... Z, where row j of <paramref name="stored"/> holds v_j from column j +
    /// <paramref name="offset"/> on. The rest of those rows is cleared.
    /// </summary>
    public static void ApplyStored(Block<double> stored, int offset, Block<double> z)
    {
        const int Group = 96;
        var count = stored.Columns - offset;
        for (var first = (count - 1) / Group * Group; first >= 0 && count > 0; first -= Group)
        {
            var v = stored.Slice(first, first + offset, Math.Min(Group, count - first), count - first);
            for (var i = 0; i < v.Rows; i++)
                v.Row(i)[..i].Clear();
            Apply(v, z.RowRange(first + offset, v.Columns));
        }
    }

    /// <summary>Z becomes H_0 H_1 ... Z for the reflections in the rows of V.</summary>
    public static void Apply(Block<double> v, Block<double> z)
    {
        using var coupling = new NativeMatrix<double>(v.Rows, v.Rows);
        using var along = new NativeMatrix<double>(v.Rows, z.Columns);
        Couple(v, coupling.Block);
        Product.Apply(Update.Set, along.Block, v, z);
        Triangular.SolveUpper(coupling.Block, along.Block);
        Product.Apply(Update.Subtract, z, v.Transposed, along.Block);
    }

    /// <summary>Writes the upper triangular S for which H_0 H_1 ... = I - V' inverse(S) V.</summary>
    public static void Couple(Block<double> v, Block<double> coupling)
    {
        Product.Apply(Update.Set, coupling, v, v.Transposed, upperOnly: true);
        for (var i = 0; i < v.Rows; i++)
            coupling[i, i] = 1;
    }
}
