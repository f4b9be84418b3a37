namespace MtlSi.Statistics.Preprocessing;

/// <summary>A full model's hat matrix H, carried to the rows of the sample that its design lacks.</summary>
internal sealed class HatExtension
{
    private readonly AdjustedDesign design;
    private readonly int[] others;

    // For each of those rows: its covariate basis, and its predictors times inverse(G).
    private readonly Matrix onBasis;
    private readonly Matrix onPredictors;

    private HatExtension(AdjustedDesign design, int[] others)
    {
        this.design = design;
        this.others = others;
        var extended = design.Extend(others);
        var units = Matrices.ScaleRows(extended.Predictors, Array.ConvertAll(design.Design.Norms, norm => 1 / norm));
        onBasis = extended.Basis.Dense;
        onPredictors = Products.TransposeMultiply(units, design.Design.TryInvert(design.Design.Usable)!);
    }

    /// <summary>Null unless the design is an unweighted fit of independent columns, on most of the rows.</summary>
    public static HatExtension? TryOf(AdjustedDesign design, int sampleRows)
    {
        var isPlain = design is { Observations.Roots: null, Basis.Levels: null, Covariates.HasFullRank: true };
        var fitsAll = design.FullModel is { IsWellConditioned: true } && design.Design.Norms.All(norm => norm > 0);
        return isPlain && fitsAll && 2 * design.Rows.Length > sampleRows
            ? new(design, Arrays.Others(design.Rows, sampleRows))
            : null;
    }

    /// <param name="own">Positions among the design's rows.</param>
    /// <param name="rows">Rows of the sample that it lacks.</param>
    public Matrix Entries(int[] own, int[] rows)
    {
        var places = Array.ConvertAll(rows, row => Array.BinarySearch(others, row));
        var x = design.Design.Columns!.SelectRows(own);
        var entries = Products.MultiplyTransposed(x, onPredictors.SelectRows(places));
        Products.SubtractProduct(
            entries, design.Basis.Dense.SelectRows(own), onBasis.SelectRows(places).Transpose().Times(-1));
        return entries;
    }
}
