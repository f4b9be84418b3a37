namespace MtlSi.Benchmarks;

/// <summary>
/// X = U S V' of 30,000 x 30,000, with centred columns and the j-th eigenvalue at j^-0.9 of the first. U and V are
/// Kronecker products of two small orthogonal matrices, so that X is quick to make and its spectrum is known.
/// </summary>
internal static class KnownSpectrum
{
    public const int Size = Outer * Inner;
    public const int Components = 200;

    private const int Outer = 150;
    private const int Inner = 200;
    private const double Decay = 0.9;
    private const int Tasks = 4;
    private const int Signals = 30;
    private const double EffectInStandardErrors = 6;

    /// <summary>Each component's share of the variance.</summary>
    public static double[] Shares()
    {
        var eigenvalues = Eigenvalues()[1..];
        Vectors.Scale(eigenvalues, 1 / eigenvalues.Sum());
        return eigenvalues;
    }

    public static void Write(string folder)
    {
        var leftOuter = Orthogonal(Outer, "left outer");
        var leftInner = Orthogonal(Inner, "left inner");
        var rightOuter = Orthogonal(Outer, "right outer");
        var rightInner = Orthogonal(Inner, "right inner");
        var singularValues = Array.ConvertAll(Eigenvalues(), Math.Sqrt);
        double U(int row, int j) => leftOuter[row / Inner, j / Inner] * leftInner[row % Inner, j % Inner];

        void WriteRow(int row, Span<double> target)
        {
            var scores = Matrix.Zeros(Outer, Inner);
            for (var j = 0; j < Size; j++)
                scores.Values[j] = U(row, j) * singularValues[j];
            Products.MultiplyTransposed(Products.Multiply(rightOuter, scores), rightInner).Values.CopyTo(target);
        }

        DataFiles.Predictors(folder, Size, Size, rows =>
        {
            var block = Matrix.Zeros(rows.Length, Size);
            Work.For(rows.Length, i => WriteRow(rows[i], block.Row(i)));
            return block;
        });

        var signals = Matrix.Create(Size, Signals, (row, signal) => U(row, 1 + (4 * signal)));
        DataFiles.Responses(folder, Draws.Responses(signals, Tasks, EffectInStandardErrors));
        DataFiles.Spec(folder, Tasks, $"preprocess: {{ pca: {Components} }}");
    }

    // U's first column is constant, and gets no weight.
    private static double[] Eigenvalues() => [0, .. Enumerable.Range(1, Size - 1).Select(j => Math.Pow(j, -Decay))];

    // Its first column is constant.
    private static Matrix Orthogonal(int size, string name)
    {
        var columns = Draws.Noise(size, size, name);
        for (var i = 0; i < size; i++)
            columns[i, 0] = 1;
        return ColumnSpace.Of(columns).Basis;
    }
}
