using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics;

/// <summary>A = L L' for a symmetric positive definite A.</summary>
internal sealed unsafe record Cholesky(Matrix Lower)
{
    // Strips of a triangle leave out its zeros. Narrow ones leave out more, and wide ones run faster.
    private int StripWidth => Lower.Rows < 768 ? 48 : 192;

    /// <summary>
    /// Factors a copy of <paramref name="a"/>. Null when a squared pivot is at most <paramref name="smallestPivot"/>.
    /// </summary>
    public static Cholesky? TryFactor(Matrix a, double smallestPivot = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, a.Rows);
        var factor = a.Copy();
        fixed (double* values = factor.Values)
        {
            if (!Triangular.TryFactor(Block.Of(factor, values), Math.Max(0, smallestPivot)))
                return null;
        }

        // The upper triangle now holds L'.
        Products.MirrorUpper(factor);
        for (var i = 0; i < factor.Rows; i++)
            factor.Row(i)[(i + 1)..].Clear();
        return new Cholesky(factor);
    }

    /// <summary>inverse(A) b.</summary>
    public double[] Solve(ReadOnlySpan<double> b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Length, Lower.Rows);
        var x = b.ToArray();

        // Forward through L, and back through L'.
        for (var i = 0; i < x.Length; i++)
        {
            var known = Vectors.Dot(Lower.Row(i)[..i], x.AsSpan(0, i));
            x[i] = (x[i] - known) / Lower[i, i];
        }

        for (var i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= Lower[i, i];
            Vectors.AddScaled(x.AsSpan(0, i), -x[i], Lower.Row(i)[..i]);
        }

        return x;
    }

    /// <summary>inverse(A) B.</summary>
    public Matrix Solve(Matrix b)
    {
        var x = SolveLower(b);
        fixed (double* lower = Lower.Values, values = x.Values)
            Triangular.SolveUpper(Block.Of(Lower, lower).Transposed, Block.Of(x, values));
        return x;
    }

    /// <summary>inverse(L) B.</summary>
    public Matrix SolveLower(Matrix b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, Lower.Rows);
        var x = b.Copy();
        fixed (double* lower = Lower.Values, values = x.Values)
            Triangular.SolveLower(Block.Of(Lower, lower), Block.Of(x, values));
        return x;
    }

    /// <summary>inverse(L).</summary>
    public Matrix InverseLower()
    {
        var inverse = Matrix.Identity(Lower.Rows);
        fixed (double* lower = Lower.Values, values = inverse.Values)
        {
            // A strip of columns is zero above the diagonal, so its solve starts there.
            for (var first = 0; first < Lower.Rows; first += StripWidth)
            {
                var rest = Lower.Rows - first;
                var strip = Block.Of(inverse, values).Slice(first, first, rest, Math.Min(StripWidth, rest));
                Triangular.SolveLower(Block.Of(Lower, lower).Slice(first, first, rest, rest), strip);
            }
        }

        return inverse;
    }

    /// <summary>x' inverse(A) x for each row x of a matrix, which may be very long.</summary>
    public double[] InverseQuadraticForms(Matrix rows)
    {
        const int RowsAtOnce = 2048;
        var whitening = InverseLower();
        var forms = new double[rows.Rows];
        using var space = new NativeMatrix<double>(Math.Min(RowsAtOnce, rows.Rows), rows.Columns);
        fixed (double* inverse = whitening.Values, values = rows.Values)
        {
            for (var top = 0; top < rows.Rows; top += RowsAtOnce)
            {
                var whitened = space.Block.RowRange(0, Math.Min(RowsAtOnce, rows.Rows - top));
                var some = Block.Of(rows, values).RowRange(top, whitened.Rows);
                Triangular.MultiplyUpper(whitened, some, Block.Of(whitening, inverse).Transposed);
                for (var i = 0; i < whitened.Rows; i++)
                    forms[top + i] = Vectors.Dot(whitened.Row(i), whitened.Row(i));
            }
        }

        return forms;
    }

    /// <summary>inverse(A), exactly symmetric.</summary>
    public Matrix Inverse()
    {
        var size = Lower.Rows;
        var factor = InverseLower();
        var inverse = Matrix.Unfilled(size, size);
        fixed (double* from = factor.Values, to = inverse.Values)
        {
            // A strip of columns of W'W, down to the diagonal, takes only the rows of W from that strip on.
            for (var first = 0; first < size; first += StripWidth)
            {
                var end = Math.Min(size, first + StripWidth);
                var rows = Block.Of(factor, from).Slice(first, 0, size - first, end);
                var strip = Block.Of(inverse, to).Slice(0, first, end, end - first);
                Product.Apply(Update.Set, strip, rows.Transposed, rows.ColumnRange(first, end - first));
            }
        }

        return Products.MirrorUpper(inverse);
    }
}
