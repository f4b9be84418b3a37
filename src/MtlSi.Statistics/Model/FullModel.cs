namespace MtlSi.Statistics.Model;

/// <summary>
/// Least squares on all of a design's predictors: through the Gram matrix where that is safe, and otherwise through
/// an orthonormal basis.
/// </summary>
internal sealed class FullModel
{
    private const int FewestFreeRows = 10;
    private const double LeastFreeShare = 0.25;
    private const double SmallestEigenvalue = 1e-8;
    private const int InverseIterations = 3;

    // The usable predictors if there is a factor, or else an orthonormal basis of them.
    private readonly Matrix columns;
    private readonly Cholesky? factor;
    private readonly ModelBasis covariateBasis;

    private FullModel(Matrix columns, Cholesky? factor, int freedom, ModelBasis covariateBasis, Observations rows)
    {
        this.columns = columns;
        this.factor = factor;
        this.covariateBasis = covariateBasis;
        Freedom = freedom;
        Hat = new HatMatrix(rows, Basis, Leverages);
    }

    /// <summary>n - rank(W) - rank(X).</summary>
    public int Freedom { get; }

    /// <summary>Whether the Gram matrix of the usable predictors is safe to invert.</summary>
    public bool IsWellConditioned => factor is not null;

    /// <summary>The projection on the covariates and the predictors.</summary>
    public HatMatrix Hat { get; }

    /// <summary>Whether the predictors are independent, and few enough to leave a fit its residuals.</summary>
    public static bool IdentifiesAll(Design design) =>
        design.Usable.Length <= MostRank(design) && design.TryInvert(design.Usable) is not null;

    /// <summary>The most independent predictors that leave it enough residuals.</summary>
    public static int MostRank(Design design) =>
        design.Freedom - (int)Math.Ceiling(Math.Max(FewestFreeRows, design.Rows * LeastFreeShare));

    public static InputException NotIdentified(Design design, string task) => new(
        $"inference.target: full needs linearly independent predictors, and the {design.Usable.Length:N0} of task " +
        $"'{task}' are not, on its {Wording.Count(design.Rows, "training row")}; " +
        "use target: selected, or set preprocess.pca");

    /// <summary>Null where fewer than max(10, n / 4) degrees of freedom would be left.</summary>
    public static FullModel? TryFit(Design design, ModelBasis covariateBasis, Observations rows)
    {
        var mostRank = MostRank(design);
        if (mostRank < 0)
            return null;

        // Enough independent columns to settle the matter are far cheaper to find than the rank of a wide matrix.
        var tried = design.Usable[..Math.Min(design.Usable.Length, mostRank + 1)];
        var factor = FactorIfWellConditioned(design.GramBlock(tried));
        if (factor is not null && tried.Length > mostRank)
            return null;

        var usable = design.ColumnsAt(design.Usable);
        if (factor is not null)
            return new(usable, factor, design.Freedom - tried.Length, covariateBasis, rows);

        var space = ColumnSpace.Of(usable);
        if (space.Rank > mostRank)
            return null;
        return new(space.Basis, null, design.Freedom - space.Rank, covariateBasis, rows);
    }

    /// <summary>Of the responses in the rows of a matrix.</summary>
    public Matrix Residuals(Matrix responses)
    {
        var residuals = RemoveFit(responses);

        // The normal equations square the condition number; one step of iterative refinement wins the digits back.
        return factor is null ? residuals : RemoveFit(residuals);
    }

    // A Cholesky factor's pivots can hide a small eigenvalue; a few steps of inverse iteration do not.
    private static Cholesky? FactorIfWellConditioned(Matrix gram)
    {
        var factor = Cholesky.TryFactor(gram, SmallestEigenvalue);
        if (factor is null || gram.Rows == 0)
            return factor;

        var vector = new double[gram.Rows];
        new KeyedRandom(0, "inverse iteration").FillNormal(vector);
        for (var step = 0; step < InverseIterations; step++)
            vector = factor.Solve(vector.Times(1 / Vectors.Norm(vector)));
        return Vectors.Norm(vector) < 1 / SmallestEigenvalue ? factor : null;
    }

    private Matrix RemoveFit(Matrix responses)
    {
        var slopes = Products.Multiply(responses, columns);
        for (var k = 0; k < slopes.Rows && factor is not null; k++)
            factor.Solve(slopes.Row(k)).CopyTo(slopes.Row(k));
        return responses with { Values = responses.Values.Minus(Products.MultiplyRows(slopes, columns).Values) };
    }

    private ModelBasis Basis()
    {
        var orthonormal = factor is null ? columns : Products.MultiplyTransposed(columns, factor.InverseLower());
        return covariateBasis.Beside(orthonormal);
    }

    private double[] Leverages()
    {
        var leverages = factor?.InverseQuadraticForms(columns) ?? Matrices.SquaredRowNorms(columns);
        Vectors.AddScaled(leverages, 1, covariateBasis.Leverages());
        return leverages;
    }
}
