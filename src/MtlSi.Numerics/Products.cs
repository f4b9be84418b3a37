using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics;

/// <summary>Matrix products. Large ones use spare threads, and none depends on how many there are.</summary>
internal static unsafe class Products
{
    /// <summary>A B.</summary>
    public static Matrix Multiply(Matrix a, Matrix b) => Apply(Matrix.Unfilled(a.Rows, b.Columns), a, b);

    /// <summary>A'B.</summary>
    public static Matrix TransposeMultiply(Matrix a, Matrix b) =>
        Apply(Matrix.Unfilled(a.Columns, b.Columns), a, b, transposeA: true);

    /// <summary>A B'.</summary>
    public static Matrix MultiplyTransposed(Matrix a, Matrix b) =>
        Apply(Matrix.Unfilled(a.Rows, b.Rows), a, b, transposeB: true);

    /// <summary>A B' as well. With a few rows in A it reads B in place, which costs less than packing it.</summary>
    public static Matrix MultiplyRows(Matrix a, Matrix b)
    {
        const int FewRows = 3;
        if (a.Rows > FewRows)
            return MultiplyTransposed(a, b);
        var result = Matrix.Unfilled(a.Rows, b.Rows);
        for (var i = 0; i < b.Rows; i++)
        {
            for (var k = 0; k < a.Rows; k++)
                result[k, i] = Vectors.Dot(b.Row(i), a.Row(k));
        }

        return result;
    }

    /// <summary>Adds A'A to the upper triangle of the target. What lies under its diagonal means nothing.</summary>
    public static void AddUpperGram(Matrix target, Matrix a) =>
        Apply(target, a, a, Update.Add, transposeA: true, upperOnly: true);

    /// <summary>A'A, exactly symmetric.</summary>
    public static Matrix Gram(Matrix a) =>
        MirrorUpper(Apply(Matrix.Unfilled(a.Columns, a.Columns), a, a, transposeA: true, upperOnly: true));

    /// <summary>A A', exactly symmetric.</summary>
    public static Matrix RowGram(Matrix a) =>
        MirrorUpper(Apply(Matrix.Unfilled(a.Rows, a.Rows), a, a, transposeB: true, upperOnly: true));

    /// <summary>target -= A B. The target must not be one of the factors.</summary>
    public static void SubtractProduct(Matrix target, Matrix a, Matrix b) => Apply(target, a, b, Update.Subtract);

    /// <summary>A x.</summary>
    public static double[] Multiply(Matrix a, ReadOnlySpan<double> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, a.Columns);
        var result = new double[a.Rows];
        for (var i = 0; i < a.Rows; i++)
            result[i] = Vectors.Dot(a.Row(i), x);
        return result;
    }

    /// <summary>A'x.</summary>
    public static double[] TransposeMultiply(Matrix a, ReadOnlySpan<double> x)
    {
        var result = new double[a.Columns];
        AddTransposeProduct(result, a, x);
        return result;
    }

    /// <summary>target += A'x.</summary>
    public static void AddTransposeProduct(Span<double> target, Matrix a, ReadOnlySpan<double> x)
    {
        const int RowsAtOnce = 8;
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, a.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Length, a.Columns);
        fixed (double* to = target, weights = x, rows = a.Values)
        {
            for (var i = 0; i < a.Rows; i += RowsAtOnce)
            {
                var count = Math.Min(RowsAtOnce, a.Rows - i);
                Vectors.AddCombination(to, a.Columns, 1, weights + i, 1, rows + (i * a.Columns), a.Columns, count);
            }
        }
    }

    /// <summary>Copies the upper triangle of a square matrix over the lower, and returns the matrix.</summary>
    public static Matrix MirrorUpper(Matrix square)
    {
        fixed (double* values = square.Values)
            MirrorUpper(Block.Of(square, values));
        return square;
    }

    public static void MirrorUpper(Block<double> square)
    {
        var half = square.Rows / 2;
        var rest = square.Rows - half;
        if (half == 0)
            return;
        MirrorUpper(square.Slice(0, 0, half, half));
        Panels.Transpose(square.Slice(0, half, half, rest), square.Slice(half, 0, rest, half));
        MirrorUpper(square.Slice(half, half, rest, rest));
    }

    private static Matrix Apply(
        Matrix c,
        Matrix a,
        Matrix b,
        Update update = Update.Set,
        bool transposeA = false,
        bool transposeB = false,
        bool upperOnly = false)
    {
        fixed (double* target = c.Values, left = a.Values, right = b.Values)
        {
            var ofA = transposeA ? Block.Of(a, left).Transposed : Block.Of(a, left);
            var ofB = transposeB ? Block.Of(b, right).Transposed : Block.Of(b, right);
            Product.Apply(update, Block.Of(c, target), ofA, ofB, upperOnly);
        }

        return c;
    }
}
