using MtlSi.Numerics.Kernels;

namespace MtlSi.Statistics.Model;

/// <summary>
/// The columns Z + U V that a large factor gives a basis, one for each level. Z holds the indicators, scaled to unit
/// norm in training. There U V is -Z v v', so that the columns are Z (I - v v'), and the first of them is constant.
/// </summary>
/// <param name="OfRow">Each row's level, or <see cref="Unseen"/>.</param>
/// <param name="Scales">Each level's entry in Z.</param>
/// <param name="U">Rows by a few columns.</param>
/// <param name="V">As few rows, by levels. The first is v.</param>
internal sealed unsafe record LevelColumns(int[] OfRow, double[] Scales, Matrix U, Matrix V)
{
    public const int Unseen = -1;

    public int Count => Scales.Length;

    /// <summary>What each row of Z is multiplied by; null for 1.</summary>
    public double[]? RowScales { get; init; }

    public LevelColumns SelectRows(int[] rows) =>
        this with { OfRow = OfRow.At(rows), U = U.SelectRows(rows), RowScales = RowScales?.At(rows) };

    public LevelColumns ScaleRows(double[] factors) =>
        this with { U = Matrices.ScaleRows(U, factors), RowScales = RowScales?.Times(factors) ?? factors };

    /// <summary>A row's one entry in Z, on the training rows.</summary>
    public double ScaleOf(int row) => Scales[OfRow[row]] * (RowScales?[row] ?? 1);

    /// <summary>Z'X, on the training rows.</summary>
    public Matrix Sums(Matrix x)
    {
        var sums = Matrix.Zeros(Count, x.Columns);
        fixed (double* to = sums.Values, from = x.Values)
            AddSums(Block.Of(sums, to), Block.Of(x, from), Arrays.Indices(x.Rows));
        return sums;
    }

    /// <summary>Adds the share of Z'X that some training rows of X have.</summary>
    public void AddSums(Block<double> sums, Block<double> x, ReadOnlySpan<int> rows)
    {
        for (var i = 0; i < rows.Length; i++)
            Vectors.AddScaled(sums.Row(OfRow[rows[i]]), ScaleOf(rows[i]), x.Row(i));
    }

    /// <summary>Turns Z'X into the coordinates of X on these columns.</summary>
    public void Reflect(Block<double> sums)
    {
        var v = V.Row(0);
        var along = new double[sums.Columns];
        for (var level = 0; level < Count; level++)
            Vectors.AddScaled(along, v[level], sums.Row(level));
        for (var level = 0; level < Count; level++)
            Vectors.AddScaled(sums.Row(level), -v[level], along);
    }

    /// <summary>(I - v v') x, which is its own inverse.</summary>
    public double[] Reflected(double[] x) => x.Plus(V.Row(0), -Vectors.Dot(V.Row(0), x));

    /// <summary>Takes Z C from some rows of X.</summary>
    public void SubtractIndicators(Block<double> x, Block<double> coefficients, ReadOnlySpan<int> rows)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            var level = OfRow[rows[i]];
            if (level != Unseen)
                Vectors.AddScaled(x.Row(i), -ScaleOf(rows[i]), coefficients.Row(level));
        }
    }
}
