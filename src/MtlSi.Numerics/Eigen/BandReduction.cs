using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics.Eigen;

/// <summary>
/// The first of two steps to tridiagonal form (Bischof, Lang and Sun): reduces a symmetric matrix to a band. Nearly all
/// of its work is matrix products, where the direct reduction would wait for memory.
/// </summary>
internal static unsafe class BandReduction
{
    /// <summary>The diagonals above the main one: a whole number of the product's tiles on every path.</summary>
    public const int Width = 48;

    private const int Strip = 192;

    /// <summary>
    /// Reads the upper triangle of A, writes the band's, and leaves reflection j in row j of A from column j + Width
    /// on.
    /// </summary>
    public static void Reduce(Block<double> a, Block<double> band)
    {
        var size = a.Rows;
        using var space = new NativeMatrix<double>(4 * Width, size);
        using var columns = new NativeMatrix<double>(size, Width);
        using var small = new NativeMatrix<double>(Width, Width);
        for (var first = 0; first < size; first += Width)
        {
            var rest = size - first - Width;
            FactorPanel(a, band, first);
            if (rest <= 0)
                break;

            // With Q = I - V'U and Y = U A, Q A Q' = A - V'W - W'V for W = Y - (Y U') V / 2.
            // The rows are stacked as V, W, V, U, so that one product of [V; W] and [W; V] makes the update.
            var stack = space.Block.ColumnRange(0, rest);
            var v = stack.RowRange(0, Width);
            var w = stack.RowRange(Width, Width);
            var secondV = stack.RowRange(2 * Width, Width);
            var u = stack.RowRange(3 * Width, Width);
            for (var i = 0; i < Width; i++)
            {
                a.Row(first + i)[(first + Width)..].CopyTo(v.Row(i));
                v.Row(i)[..Math.Min(i, rest)].Clear();
                v.Row(i).CopyTo(secondV.Row(i));
                v.Row(i).CopyTo(u.Row(i));
            }

            var transposedU = columns.Block.RowRange(0, rest);
            Reflectors.Couple(v, small.Block);
            Triangular.SolveLower(small.Block.Transposed, u);
            Panels.Transpose(u, transposedU);

            var trailing = a.Slice(first + Width, first + Width, rest, rest);
            MultiplySymmetric(w, u, transposedU, trailing);
            Product.Apply(Update.Set, small.Block, w, transposedU);
            Vectors.Scale(new Span<double>(small.Block.Start, Width * Width), 0.5);
            Product.Apply(Update.Subtract, w, small.Block, v);

            var vOverW = stack.RowRange(0, 2 * Width);
            var wOverV = stack.RowRange(Width, 2 * Width);
            Product.Apply(Update.Subtract, trailing, vOverW.Transposed, wOverV, upperOnly: true);
        }
    }

    // Reflects the panel's columns until nothing lies beyond the band.
    private static void FactorPanel(Block<double> a, Block<double> band, int first)
    {
        var end = Math.Min(a.Rows, first + Width);
        for (var i = first; i < end; i++)
        {
            a.Row(i)[i..Math.Min(a.Rows, i + Width)].CopyTo(new Span<double>(band.At(i, i), Width));
            if (i + Width >= a.Rows)
                continue;
            var v = a.Row(i)[(i + Width)..];
            band[i, i + Width] = Reflectors.Make(v);
            for (var below = i + 1; below < end; below++)
            {
                var row = a.Row(below)[(i + Width)..];
                Vectors.AddScaled(row, -Vectors.Dot(row, v), v);
            }
        }
    }

    // Y = U A, from the upper triangle of A, a strip of Y's columns at a time.
    private static void MultiplySymmetric(Block<double> y, Block<double> u, Block<double> transposedU, Block<double> a)
    {
        Work.For(Counts.Groups(a.Rows, Strip), strip =>
        {
            var first = strip * Strip;
            var rest = a.Rows - first;
            var count = Math.Min(Strip, rest);
            var target = y.ColumnRange(first, count);

            // From the diagonal down, the strip's columns of A are stored as its rows.
            using var sums = new NativeMatrix<double>(count, Width);
            Products.MirrorUpper(a.Slice(first, first, count, count));
            var rows = a.Slice(first, first, count, rest);
            Product.Apply(Update.Set, sums.Block, rows, transposedU.RowRange(first, rest));
            Panels.Transpose(sums.Block, target);

            for (var top = 0; top < first; top += Strip)
                Product.Apply(Update.Add, target, u.ColumnRange(top, Strip), a.Slice(top, first, Strip, count));
        });
    }
}
