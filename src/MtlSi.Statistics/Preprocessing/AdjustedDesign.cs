using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>The predictors on one set of training rows: their covariate fit, and the unit columns that it leaves.</summary>
internal sealed class AdjustedDesign
{
    private const double ExplainedBelow = 1e-8;

    private readonly IMatrixSource features;
    private readonly CovariateColumn[] covariates;
    private readonly Lazy<FullModel?> fullModel;

    public AdjustedDesign(IMatrixSource features, CovariateColumn[] covariates, int[] rows, int[] subjects)
    {
        (this.features, this.covariates, Rows) = (features, covariates, rows);
        Covariates = CovariateModel.Fit(covariates, rows);
        Basis = Covariates.Basis(covariates, rows);

        // Measured from the first row, a constant column is exactly zero, and a large offset costs no digits.
        var x = Read(rows);
        var origin = x.Row(0).ToArray();
        for (var i = 0; i < x.Rows; i++)
            Vectors.AddScaled(x.Row(i), -1, origin);
        Effects = Products.TransposeMultiply(Basis, x);
        Products.SubtractProduct(x, Basis, Effects);
        var norms = Normalize(x);
        Vectors.AddScaled(Effects.Row(0), Math.Sqrt(rows.Length), origin);
        Explained = [.. Arrays.Indices(norms.Length).Where(j => norms[j] == 0)];

        var gram = Design.HoldsGram(x.Rows, x.Columns) ? Products.Gram(x) : null;
        Copies = ColumnCopies.Find(x, gram, norms);
        foreach (var (_, copy) in Copies.Copies)
            Exclude(copy, x, gram, norms);
        Design = Design.Of(x, gram, rows.Length - Covariates.Rank, norms, subjects.At(rows));
        fullModel = new(() => FullModel.TryFit(Design, Basis));
    }

    public int[] Rows { get; }

    public CovariateModel Covariates { get; }

    /// <summary>An orthonormal basis of the covariates on <see cref="Rows"/>.</summary>
    public Matrix Basis { get; }

    /// <summary>The predictors' coefficients on that basis (rank x p).</summary>
    public Matrix Effects { get; }

    public Design Design { get; }

    /// <summary>The columns that are constant, or that the covariates explain.</summary>
    public int[] Explained { get; }

    public ColumnCopies Copies { get; }

    /// <summary>Least squares on all predictors; null where it leaves too few degrees of freedom to estimate the noise.</summary>
    public FullModel? FullModel => fullModel.Value;

    /// <summary>A response's residuals on the training rows, and its coefficients on the basis.</summary>
    public (double[] Adjusted, double[] Effects) Adjust(double[] response)
    {
        var origin = response[Rows[0]];
        var shifted = response.At(Rows);
        foreach (ref var value in shifted.AsSpan())
            value -= origin;
        var effects = Products.TransposeMultiply(Basis, shifted);
        var adjusted = shifted.Minus(Products.Multiply(Basis, effects));
        effects[0] += origin * Math.Sqrt(Rows.Length);
        return (adjusted, effects);
    }

    /// <summary>The covariate basis and the adjusted predictors (p x rows, in the user's units) at rows outside training.</summary>
    public (Matrix Basis, Matrix Predictors) Extend(int[] rows)
    {
        var (basis, x) = (Covariates.Basis(covariates, rows), Read(rows));
        Products.SubtractProduct(x, basis, Effects);
        return (basis, x.Transpose());
    }

    private static void Exclude(int column, Matrix x, Matrix? gram, double[] norms)
    {
        norms[column] = 0;
        for (var i = 0; i < x.Rows; i++)
            x[i, column] = 0;
        for (var j = 0; gram is not null && j < gram.Rows; j++)
            gram[j, column] = gram[column, j] = 0;
    }

    private Matrix Read(int[] rows)
    {
        var x = Matrix.Zeros(rows.Length, features.Columns);
        features.Read(rows, 0, x.Columns, x.Values);
        return x;
    }

    private double[] Normalize(Matrix x)
    {
        double[] squares = new double[x.Columns], explained = new double[x.Columns];
        for (var i = 0; i < x.Rows; i++)
            Arrays.AddSquares(squares, 1, x.Row(i));
        for (var c = 1; c < Effects.Rows; c++)
            Arrays.AddSquares(explained, 1, Effects.Row(c));
        if (!double.IsFinite(squares.Sum()))
            throw new InputException("a predictor or covariate has values too large to square; rescale it");
        double[] norms =
            [.. squares.Select((left, j) => left > ExplainedBelow * ExplainedBelow * (left + explained[j]) ? Math.Sqrt(left) : 0)];
        double[] scales = [.. norms.Select(norm => norm > 0 ? 1 / norm : 0)];
        for (var i = 0; i < x.Rows; i++)
            Arrays.MultiplyBy(x.Row(i), scales);
        return norms;
    }
}
