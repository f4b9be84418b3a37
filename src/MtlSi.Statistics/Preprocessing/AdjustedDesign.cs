using System.Collections.Concurrent;

namespace MtlSi.Statistics.Preprocessing;

/// <summary>
/// The predictors on one set of training rows: their covariate fit, and the unit columns that it leaves.
/// </summary>
internal sealed class AdjustedDesign
{
    // A column that keeps less of its centred norm than this is explained by the covariates.
    private const double ExplainedBelow = 1e-8;

    private readonly Sample sample;
    private readonly Downdate? downdate;
    private readonly Lazy<FullModel?> fullModel;
    private readonly Lazy<HatExtension?> hatExtension;
    private readonly Lazy<RowDesign> rowDesign;
    private readonly Lazy<Matrix> rowProducts;
    private readonly ConcurrentDictionary<AdjustedDesign, DesignOverlap> overlaps = new();

    /// <param name="sample">The data.</param>
    /// <param name="rows">The training rows.</param>
    /// <param name="whole">A design on more rows. This one may then be a downdate of it, with no columns.</param>
    public AdjustedDesign(Sample sample, int[] rows, AdjustedDesign? whole = null)
    {
        this.sample = sample;
        Observations = sample.At(rows);
        Covariates = CovariateModel.Fit(sample.Covariates, Observations);
        Basis = Covariates.Basis(sample.Covariates, rows).ScaleRows(Observations.Roots);
        fullModel = new(() => FullModel.TryFit(Design!, Basis, Observations));
        hatExtension = new(() => HatExtension.TryOf(this, sample.Features.Rows));
        rowDesign = new(() => new(sample, this));
        rowProducts = new(() => Products.RowGram(Design!.Columns!));

        var freedom = rows.Length - Covariates.Rank;
        if (whole is not null && (downdate = Downdate.TryOf(whole, Observations, Basis)) is not null)
        {
            (Effects, Explained, Copies) = (downdate.Effects, whole.Explained, whole.Copies);
            Design = new(rows.Length, freedom, downdate.Norms, subjects: null, columns: null, downdate.Gram);
            return;
        }

        var (x, origin) = Observations.LessFirst(sample.Features);
        Effects = Basis.Residualize(x);
        var norms = Normalize(x, origin);
        Vectors.AddScaled(Effects.Row(0), Math.Sqrt(Observations.TotalWeight), origin);
        Explained = [.. Arrays.Indices(norms.Length).Where(j => norms[j] == 0)];

        var gram = Design.HoldsGram(x.Rows, x.Columns) ? Products.Gram(x) : null;
        Copies = ColumnCopies.Find(x, gram, norms);
        foreach (var (_, copy) in Copies.Copies)
            Exclude(copy, x, gram, norms);
        Design = Design.Of(x, gram, freedom, norms, Observations.Subjects);
    }

    public Observations Observations { get; }

    public int[] Rows => Observations.Positions;

    public RowClusters Clusters => Observations.Clusters;

    public CovariateModel Covariates { get; }

    /// <summary>An orthonormal basis of the covariates on <see cref="Rows"/>.</summary>
    public ModelBasis Basis { get; }

    /// <summary>The predictors' coefficients on that basis (rank x p).</summary>
    public Matrix Effects { get; }

    public Design Design { get; }

    /// <summary>The columns that are constant, or that the covariates explain.</summary>
    public int[] Explained { get; }

    public ColumnCopies Copies { get; }

    /// <summary>Least squares on all predictors; null where it leaves too few degrees of freedom.</summary>
    public FullModel? FullModel => fullModel.Value;

    public HatExtension? HatExtension => hatExtension.Value;

    /// <summary>X X'.</summary>
    public Matrix RowProducts => rowProducts.Value;

    public RowDesign WithRows => rowDesign.Value;

    public DesignOverlap OverlapWith(AdjustedDesign other) => overlaps.GetOrAdd(other, _ => new(this, other));

    /// <summary>The design on some of its rows, which may have no columns.</summary>
    public AdjustedDesign Within(int[] rows) => new(sample, rows, this);

    /// <summary>Y X, for responses in the rows of Y that are adjusted for the covariates.</summary>
    public Matrix ProductsWith(Matrix adjusted) =>
        downdate?.ProductsWith(adjusted) ?? Products.Multiply(adjusted, Design.Columns!);

    /// <summary>A response's residuals on the training rows, and its coefficients on the basis.</summary>
    public (double[] Adjusted, double[] Effects) Adjust(double[] response)
    {
        var (shifted, origin) = Observations.LessFirst(response);
        var effects = Basis.Coordinates(shifted);
        var adjusted = shifted.Minus(Basis.Combine(effects));
        effects[0] += origin * Math.Sqrt(Observations.TotalWeight);
        return (adjusted, effects);
    }

    /// <summary>Other columns' residuals, and their norms; 0 for one that the covariates explain.</summary>
    public (Matrix Adjusted, double[] Norms) Adjust(IMatrixSource columns)
    {
        var (x, origin) = Observations.LessFirst(columns);
        return (x, NormsLeft(x, Basis.Residualize(x), origin));
    }

    /// <summary>Adjusts rows outside training by the covariate fit of the training rows.</summary>
    public ExtendedRows Extend(int[] rows)
    {
        var basis = Covariates.Basis(sample.Covariates, rows);
        var x = Matrices.Read(sample.Features, rows, 0, sample.Features.Columns);
        basis.SubtractFrom(x, Effects);
        return new(rows, basis, x.Transpose());
    }

    private static void Exclude(int column, Matrix x, Matrix? gram, double[] norms)
    {
        norms[column] = 0;
        for (var i = 0; i < x.Rows; i++)
            x[i, column] = 0;
        for (var j = 0; gram is not null && j < gram.Rows; j++)
            gram[j, column] = gram[column, j] = 0;
    }

    // Scales the columns to unit norm, or to zero, and gives the norms that they had.
    private double[] Normalize(Matrix x, double[] origin)
    {
        var norms = NormsLeft(x, Effects, origin);
        var scales = Array.ConvertAll(norms, norm => norm > 0 ? 1 / norm : 0);
        for (var i = 0; i < x.Rows; i++)
            Arrays.MultiplyBy(x.Row(i), scales);
        return norms;
    }

    private double[] NormsLeft(Matrix x, Matrix effects, double[] origin)
    {
        var left = Matrices.SquaredColumnNorms(x);
        if (!double.IsFinite(left.Sum()))
            throw new InputException("a predictor or covariate has values too large to square; rescale it");

        var explained = new double[x.Columns];
        for (var c = 1; c < effects.Rows; c++)
            Arrays.AddSquares(explained, 1, effects.Row(c));

        double NormIfUsable(int j)
        {
            var rounding = Rounding.Squares(origin[j], Observations.TotalWeight);
            var negligible = Math.Max(ExplainedBelow * ExplainedBelow * (left[j] + explained[j]), rounding);
            return left[j] > negligible ? Math.Sqrt(left[j]) : 0;
        }

        return Array.ConvertAll(Arrays.Indices(x.Columns), NormIfUsable);
    }
}
