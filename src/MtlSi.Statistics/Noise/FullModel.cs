using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>Least squares on all of a design's predictors: through the Gram matrix where that is safe, else an orthonormal basis.</summary>
internal sealed class FullModel
{
    private readonly Matrix columns;
    private readonly Cholesky? factor;
    private readonly Lazy<double[]> leverages;

    private FullModel(Matrix columns, Cholesky? factor, int freedom, Matrix covariateBasis)
    {
        (this.columns, this.factor, Freedom) = (columns, factor, freedom);
        leverages = new(() => ComputeLeverages(covariateBasis));
    }

    /// <summary>n - rank(W) - rank(X).</summary>
    public int Freedom { get; }

    /// <summary>The diagonal of the projection on the covariates and the predictors.</summary>
    public double[] Leverages => leverages.Value;

    /// <summary>Null where fewer than max(10, n / 4) degrees of freedom would be left.</summary>
    public static FullModel? TryFit(Design design, Matrix covariateBasis)
    {
        var mostRank = design.Freedom - (int)Math.Ceiling(Math.Max(10, design.Rows / 4.0));
        if (mostRank < 0)
            return null;

        // Enough independent columns to settle the matter are far cheaper to find than the rank of a wide matrix.
        var tried = design.Usable[..Math.Min(design.Usable.Length, mostRank + 1)];
        var factor = WellConditioned(design.GramBlock(tried));
        if (factor is not null && tried.Length > mostRank)
            return null;
        var usable = design.Usable.Length == design.Predictors ? design.Columns! : design.Columns!.SelectColumns(design.Usable);
        if (factor is not null)
            return new(usable, factor, design.Freedom - tried.Length, covariateBasis);
        var space = ColumnSpace.Of(usable);
        return space.Rank > mostRank ? null : new(space.Basis, null, design.Freedom - space.Rank, covariateBasis);
    }

    public double[] Residuals(double[] response)
    {
        var residuals = Project(response);
        // The normal equations square the condition number; a second pass wins the digits back.
        return factor is null ? residuals : Project(residuals);
    }

    // A Cholesky factor's pivots can hide a small eigenvalue; a few steps of inverse iteration do not.
    private static Cholesky? WellConditioned(Matrix gram)
    {
        const double SmallestEigenvalue = 1e-8;
        var factor = Cholesky.TryFactor(gram, SmallestEigenvalue);
        if (factor is null || gram.Rows == 0)
            return factor;
        var vector = new double[gram.Rows];
        new KeyedRandom(0, "inverse iteration").FillNormal(vector);
        for (var step = 0; step < 3; step++)
            vector = factor.Solve(vector.Times(1 / Vectors.Norm(vector)));
        return Vectors.Norm(vector) < 1 / SmallestEigenvalue ? factor : null;
    }

    private double[] Project(double[] response)
    {
        var scores = Products.TransposeMultiply(columns, response);
        return response.Minus(Products.Multiply(columns, factor?.Solve(scores) ?? scores));
    }

    private double[] ComputeLeverages(Matrix covariateBasis)
    {
        var result = factor?.InverseQuadraticForms(columns) ?? new double[columns.Rows];
        for (var i = 0; i < result.Length; i++)
            result[i] += (factor is null ? Arrays.SumOfSquares(columns.Row(i)) : 0) + Arrays.SumOfSquares(covariateBasis.Row(i));
        return result;
    }
}
