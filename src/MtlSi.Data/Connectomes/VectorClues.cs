namespace MtlSi.Data;

/// <summary>What the values of a few subjects' vectors show of the matrices that they were taken from.</summary>
internal sealed class VectorClues(double[][] vectors)
{
    // The cells of a diagonal would all be alike by a smaller chance than this.
    private const double Chance = 1e-3;
    private const double Tolerance = 1e-4;
    private const int FewestRegions = 3;

    // A subject with one value throughout, such as one that is missing, shows nothing.
    private readonly double[][] telling =
        Array.FindAll(vectors, vector => vector.AsSpan().ContainsAnyExcept(vector[0]));

    /// <summary>Whether each vector is a square matrix that is symmetric, or has one triangle empty.</summary>
    public bool AreWholeMatrices(int size) =>
        size >= FewestRegions && telling.Length > 0 && telling.All(vector => IsWhole(vector, size));

    /// <summary>
    /// Whether the cells where the diagonal would be hold one value, which the other cells seldom have.
    /// </summary>
    public bool HaveEvenDiagonal(EdgeOrder order, int size)
    {
        var cells = MatrixLayout.DiagonalCells(order, size);
        return size >= FewestRegions && 2 * telling.Count(vector => IsEven(vector, cells)) > telling.Length;
    }

    /// <summary>Whether those cells are positive and bound the others, as variances bound covariances.</summary>
    public bool HaveVariances(EdgeOrder order, int size) =>
        size > FewestRegions && telling.Length > 0 && telling.All(vector => IsCovariance(vector, order, size));

    private static bool IsWhole(double[] vector, int size)
    {
        var upper = new double[size * (size - 1) / 2];
        var lower = new double[upper.Length];
        var edge = 0;
        for (var a = 0; a < size; a++)
        {
            for (var b = a + 1; b < size; b++, edge++)
            {
                upper[edge] = vector[(a * size) + b];
                lower[edge] = vector[(b * size) + a];
            }
        }

        return Triangles.Compare(upper, lower) is not null;
    }

    private static bool IsEven(double[] vector, long[] diagonal)
    {
        var values = Array.ConvertAll(diagonal, cell => vector[cell]);

        // A region without signal has 0 or nothing on the diagonal too.
        var filled = Array.FindAll(values, value => value is not (0 or double.NaN));
        var alike = 2 * filled.Length > values.Length ? filled : values;
        bool IsSame(double value) => value.Equals(alike[0])
            || (double.IsFinite(alike[0]) && Math.Abs(value - alike[0]) <= Tolerance * Math.Abs(alike[0]))
            || (IsZOfOne(value) && IsZOfOne(alike[0]));
        if (!Array.TrueForAll(alike, IsSame))
            return false;
        var share = (vector.Count(IsSame) - alike.Length + 0.25) / (vector.Length - alike.Length + 1);
        return Math.Pow(share, alike.Length) < Chance;
    }

    // Rounding leaves a correlation of 1 just below it here and there, and its z then finite.
    private static bool IsZOfOne(double value) => value is double.PositiveInfinity or (> 18 and < 19);

    private static bool IsCovariance(double[] vector, EdgeOrder order, int size)
    {
        var variances = Array.ConvertAll(MatrixLayout.DiagonalCells(order, size), cell => vector[cell]);
        if (!Array.TrueForAll(variances, variance => variance > 0))
            return false;

        // nilearn divides the variances by the root of 2.
        var scale = order == EdgeOrder.ByColumn ? 2 : 1;
        for (var a = 0; a < size; a++)
        {
            for (var b = a + 1; b < size; b++)
            {
                var value = vector[MatrixLayout.TriangleCell(order, size, a, b)];
                if (value * value > scale * variances[a] * variances[b])
                    return false;
            }
        }

        return true;
    }
}
