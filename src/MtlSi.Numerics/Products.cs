using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics;

/// <summary>Matrix products. Large ones use spare threads, and none depends on how many there are.</summary>
internal static unsafe class Products
{
    /// <summary>A B.</summary>
    public static Matrix Multiply(Matrix a, Matrix b) => Apply(Update.Set, Matrix.Zeros(a.Rows, b.Columns), a, false, b, false);

    /// <summary>A'B.</summary>
    public static Matrix TransposeMultiply(Matrix a, Matrix b) => Apply(Update.Set, Matrix.Zeros(a.Columns, b.Columns), a, true, b, false);

    /// <summary>A B'.</summary>
    public static Matrix MultiplyTransposed(Matrix a, Matrix b) => Apply(Update.Set, Matrix.Zeros(a.Rows, b.Rows), a, false, b, true);

    /// <summary>A'A, exactly symmetric.</summary>
    public static Matrix Gram(Matrix a) => MirrorUpper(Apply(Update.Set, Matrix.Zeros(a.Columns, a.Columns), a, true, a, false, true));

    /// <summary>A A', exactly symmetric.</summary>
    public static Matrix RowGram(Matrix a) => MirrorUpper(Apply(Update.Set, Matrix.Zeros(a.Rows, a.Rows), a, false, a, true, true));

    /// <summary>target -= A B. The target must not be one of the factors.</summary>
    public static void SubtractProduct(Matrix target, Matrix a, Matrix b) => Apply(Update.Subtract, target, a, false, b, false);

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
        const int RowsAtOnce = 8;
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, a.Rows);
        var result = new double[a.Columns];
        fixed (double* to = result, weights = x, rows = a.Values)
        {
            for (var i = 0; i < a.Rows; i += RowsAtOnce)
                Vectors.AddCombination(
                    to, a.Columns, 1, weights + i, 1, rows + (i * a.Columns), a.Columns, Math.Min(RowsAtOnce, a.Rows - i));
        }

        return result;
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
        var (half, rest) = (square.Rows / 2, square.Rows - (square.Rows / 2));
        if (half == 0)
            return;
        MirrorUpper(square.Slice(0, 0, half, half));
        Panels.Transpose(square.Slice(0, half, half, rest), square.Slice(half, 0, rest, half));
        MirrorUpper(square.Slice(half, half, rest, rest));
    }

    private static Matrix Apply(Update update, Matrix c, Matrix a, bool transposeA, Matrix b, bool transposeB, bool upperOnly = false)
    {
        fixed (double* target = c.Values, left = a.Values, right = b.Values)
        {
            Block<double> ofA = Block.Of(a, left), ofB = Block.Of(b, right);
            Product.Apply(update, Block.Of(c, target), transposeA ? ofA.Transposed : ofA, transposeB ? ofB.Transposed : ofB, upperOnly);
        }

        return c;
    }
}
