namespace MtlSi.Numerics.Kernels;

/// <summary>
/// Triangular factors and solves in place. They halve the problem until it is small, so that most of the work is
/// products.
/// </summary>
internal static unsafe class Triangular
{
    private const int SmallSolve = 24;
    private const int SmallFactor = 96;

    /// <summary>
    /// Overwrites the upper triangle of A with U, where A = U'U. False when a squared pivot is not above the limit.
    /// </summary>
    public static bool TryFactor(Block<double> a, double smallestPivot)
    {
        var size = a.Rows;
        if (size > SmallFactor)
        {
            var (half, rest) = Halves(size);
            var head = a.Slice(0, 0, half, half);
            var side = a.Slice(0, half, half, rest);
            var tail = a.Slice(half, half, rest, rest);
            if (!TryFactor(head, smallestPivot))
                return false;
            SolveLower(head.Transposed, side);
            Product.Apply(Update.Subtract, tail, side.Transposed, side, upperOnly: true);
            return TryFactor(tail, smallestPivot);
        }

        for (var i = 0; i < size; i++)
        {
            var row = a.At(i, i);
            var above = a.At(0, i);
            Vectors.AddCombination(row, size - i, -1, above, a.RowStride, above, a.RowStride, i);
            if (!(*row > smallestPivot && double.IsFinite(*row)))
                return false;
            *row = Math.Sqrt(*row);
            Vectors.Scale(new Span<double>(row + 1, size - i - 1), 1 / *row);
        }

        return true;
    }

    /// <summary>B becomes inverse(L) B. Only the lower triangle of L is read.</summary>
    public static void SolveLower(Block<double> lower, Block<double> b)
    {
        if (lower.Rows > SmallSolve)
        {
            var (half, rest) = Halves(lower.Rows);
            SolveLower(lower.Slice(0, 0, half, half), b.RowRange(0, half));
            var side = lower.Slice(half, 0, rest, half);
            Product.Apply(Update.Subtract, b.RowRange(half, rest), side, b.RowRange(0, half));
            SolveLower(lower.Slice(half, half, rest, rest), b.RowRange(half, rest));
            return;
        }

        for (var i = 0; i < lower.Rows; i++)
        {
            var weights = lower.At(i, 0);
            Vectors.AddCombination(b.At(i, 0), b.Columns, -1, weights, lower.ColumnStride, b.Start, b.RowStride, i);
            Vectors.Scale(b.Row(i), 1 / lower[i, i]);
        }
    }

    /// <summary>B becomes inverse(U) B. Only the upper triangle of U is read.</summary>
    public static void SolveUpper(Block<double> upper, Block<double> b)
    {
        var size = upper.Rows;
        if (size > SmallSolve)
        {
            var (half, rest) = Halves(size);
            SolveUpper(upper.Slice(half, half, rest, rest), b.RowRange(half, rest));
            var side = upper.Slice(0, half, half, rest);
            Product.Apply(Update.Subtract, b.RowRange(0, half), side, b.RowRange(half, rest));
            SolveUpper(upper.Slice(0, 0, half, half), b.RowRange(0, half));
            return;
        }

        for (var i = size - 1; i >= 0; i--)
        {
            var weights = upper.At(i, i + 1);
            var solved = b.At(i + 1, 0);
            var count = size - i - 1;
            Vectors.AddCombination(b.At(i, 0), b.Columns, -1, weights, upper.ColumnStride, solved, b.RowStride, count);
            Vectors.Scale(b.Row(i), 1 / upper[i, i]);
        }
    }

    /// <summary>C = A U, for a U that holds zeros under its diagonal. They are skipped a strip at a time.</summary>
    public static void MultiplyUpper(Block<double> c, Block<double> a, Block<double> upper)
    {
        const int Strip = 120;
        for (var end = upper.Rows; end > 0; end -= Strip)
        {
            var first = Math.Max(0, end - Strip);
            var strip = upper.Slice(0, first, end, end - first);
            Product.Apply(Update.Set, c.ColumnRange(first, strip.Columns), a.ColumnRange(0, end), strip);
        }
    }

    // The first part is a whole number of the product's tiles.
    private static (int Half, int Remainder) Halves(int size)
    {
        var half = (size + SmallSolve) / (2 * SmallSolve) * SmallSolve;
        return (half, size - half);
    }
}
