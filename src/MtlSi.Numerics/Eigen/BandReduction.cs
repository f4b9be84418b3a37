using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics.Eigen;

/// <summary>
/// The first of two steps to tridiagonal form (Bischof, Lang and Sun): reduces a symmetric matrix to a band. Nearly all of its work is
/// matrix products, where the direct reduction would wait for memory.
/// </summary>
internal static unsafe class BandReduction
{
    /// <summary>The diagonals above the main one: a whole number of the product's tiles on every path.</summary>
    public const int Width = 48;

    private const int Strip = 192;

    /// <summary>Reads the upper triangle of A, writes the band's, and leaves reflection j in row j of A from column j + Width on.</summary>
    public static void Reduce(Block<double> a, Block<double> band)
    {
        var size = a.Rows;
        using NativeMatrix<double> space = new(4 * Width, size), columns = new(size, Width), small = new(Width, Width);
        for (var first = 0; first < size; first += Width)
        {
            var rest = size - first - Width;
            FactorPanel(a, band, first);
            if (rest <= 0)
                break;

            // With Q = I - V'U and Y = U A, Q A Q' = A - V'W - W'V for W = Y - (Y U') V / 2. V is stacked on both sides of W.
            Block<double> all = space.Block.ColumnRange(0, rest), v = all.RowRange(0, Width), w = all.RowRange(Width, Width);
            Block<double> u = all.RowRange(3 * Width, Width), trailing = a.Slice(first + Width, first + Width, rest, rest);
            for (var i = 0; i < Width; i++)
            {
                a.Row(first + i)[(first + Width)..].CopyTo(v.Row(i));
                v.Row(i)[..Math.Min(i, rest)].Clear();
                v.Row(i).CopyTo(all.Row((2 * Width) + i));
                v.Row(i).CopyTo(u.Row(i));
            }

            Reflectors.Couple(v, small.Block);
            Triangular.SolveLower(small.Block.Transposed, u);
            Panels.Transpose(u, columns.Block.RowRange(0, rest));
            MultiplySymmetric(w, u, columns.Block, trailing);
            Product.Apply(Update.Set, small.Block, w, columns.Block.RowRange(0, rest));
            Vectors.Scale(new Span<double>(small.Block.Start, Width * Width), 0.5);
            Product.Apply(Update.Subtract, w, small.Block, v);
            Product.Apply(
                Update.Subtract, trailing, all.RowRange(0, 2 * Width).Transposed, all.RowRange(Width, 2 * Width), upperOnly: true);
        }
    }

    // Reflects the panel's columns until nothing lies beyond the band.
    private static void FactorPanel(Block<double> a, Block<double> band, int first)
    {
        for (int i = first, end = Math.Min(a.Rows, first + Width); i < end; i++)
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
    private static void MultiplySymmetric(Block<double> y, Block<double> u, Block<double> transposedU, Block<double> a) =>
        Work.For((a.Rows + Strip - 1) / Strip, strip =>
        {
            var (first, rest) = (strip * Strip, a.Rows - (strip * Strip));
            var count = Math.Min(Strip, rest);
            using var sums = new NativeMatrix<double>(count, Width);
            Products.MirrorUpper(a.Slice(first, first, count, count));
            Product.Apply(Update.Set, sums.Block, a.Slice(first, first, count, rest), transposedU.RowRange(first, rest));
            Panels.Transpose(sums.Block, y.ColumnRange(first, count));
            for (var top = 0; top < first; top += Strip)
                Product.Apply(Update.Add, y.ColumnRange(first, count), u.ColumnRange(top, Strip), a.Slice(top, first, Strip, count));
        });
}
