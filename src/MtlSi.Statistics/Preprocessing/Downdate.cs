namespace MtlSi.Statistics.Preprocessing;

/// <summary>
/// A design on most of another's rows, found with no copy of them. Its Gram matrix is the whole one, less that of the
/// rows left out, and less what its own covariate fit then explains.
/// </summary>
internal sealed class Downdate
{
    // A column with less of its square left would lose digits in the subtraction.
    private const double LeastKept = 0.01;

    private readonly Matrix wholeColumns;
    private readonly int[] positions;
    private readonly double[] scales;
    private readonly bool isAccurate;

    private Downdate(AdjustedDesign whole, int[] positions, Observations rows, Matrix basis)
    {
        this.positions = positions;
        wholeColumns = whole.Design.Columns!;
        var padded = Padded(basis.Transpose());
        var explained = Products.Multiply(padded, wholeColumns);
        Gram = whole.Design.Gram!.Copy();
        var leftOut = wholeColumns.SelectRows(Arrays.Others(positions, wholeColumns.Rows));
        Vectors.AddScaled(Gram.Values, -1, Products.Gram(leftOut).Values);
        Products.SubtractProduct(Gram, explained.Transpose(), explained);

        var norms = whole.Design.Norms;
        double[] kept = [.. norms.Select((norm, j) => norm > 0 ? Gram[j, j] : 0)];
        isAccurate = whole.Design.Usable.All(j => kept[j] >= LeastKept);
        scales = Array.ConvertAll(kept, square => square > 0 ? 1 / Math.Sqrt(square) : 0);
        for (var j = 0; j < scales.Length; j++)
            Arrays.MultiplyBy(Gram.Row(j), scales.Times(scales[j]));

        var unit = rows.UnitOver(whole.Observations, positions[0]);
        Norms = norms.Times(kept.Times(scales)).Times(unit);
        Effects = Products.Multiply(Products.Multiply(padded, whole.Basis.Dense), whole.Effects);
        Vectors.AddScaled(Effects.Values, 1, Matrices.ScaleColumns(explained, norms).Values);
        Vectors.Scale(Effects.Values, unit);
    }

    /// <inheritdoc cref="Design.Gram"/>
    public Matrix Gram { get; }

    /// <inheritdoc cref="Design.Norms"/>
    public double[] Norms { get; }

    /// <summary>As <see cref="AdjustedDesign.Effects"/>, for the usable columns.</summary>
    public Matrix Effects { get; }

    /// <summary>Whether a design has what a downdate takes, and more rows than columns.</summary>
    public static bool Suits(AdjustedDesign whole) =>
        whole is { Basis.Levels: null, Design.Columns: { } x } && x.Columns < x.Rows;

    /// <summary>Null where the design must be made from its own rows.</summary>
    /// <param name="whole">The design on all rows.</param>
    /// <param name="rows">Some of those, in the same order.</param>
    /// <param name="basis">Their own covariate basis.</param>
    public static Downdate? TryOf(AdjustedDesign whole, Observations rows, ModelBasis basis)
    {
        if (!Suits(whole) || rows.Count <= whole.Design.Predictors)
            return null;
        var downdate = new Downdate(whole, Arrays.PositionsIn(whole.Rows, rows.Positions), rows, basis.ToMatrix());
        return downdate.isAccurate && ColumnCopies.InGram(downdate.Gram).Copies is [] ? downdate : null;
    }

    /// <inheritdoc cref="AdjustedDesign.ProductsWith"/>
    public Matrix ProductsWith(Matrix adjusted) =>
        Matrices.ScaleColumns(Products.Multiply(Padded(adjusted), wholeColumns), scales);

    // With zeros for the rows left out.
    private Matrix Padded(Matrix vectors)
    {
        var padded = Matrix.Zeros(vectors.Rows, wholeColumns.Rows);
        for (var v = 0; v < vectors.Rows; v++)
        {
            var from = vectors.Row(v);
            var to = padded.Row(v);
            for (var i = 0; i < positions.Length; i++)
                to[positions[i]] = from[i];
        }

        return padded;
    }
}
