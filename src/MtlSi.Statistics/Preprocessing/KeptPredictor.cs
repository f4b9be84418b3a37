namespace MtlSi.Statistics.Preprocessing;

/// <summary>A kept predictor on one design's rows. It is part of W, so it lies in the span of the basis B.</summary>
/// <param name="OnBasis">f, such that a fit with coefficients b on B has the coefficient f'b on this predictor.</param>
/// <param name="Correlations">With each predictor, after the covariates that are not kept.</param>
internal sealed record KeptPredictor(double[] OnBasis, double[] Correlations)
{
    // A column that keeps less of its centred norm than this is explained by the others.
    private const double ExplainedBelow = 1e-7;

    /// <summary>One for each of the sample's kept terms; null for one that the rest of W explains.</summary>
    public static KeptPredictor?[] Of(Sample sample, AdjustedDesign design)
    {
        if (sample.Kept.Length == 0)
            return [];

        // From here on, a column is held as its coordinates on B.
        var plain = sample.Covariates.Where((_, c) => sample.Kept.All(term => term.Covariate != c)).ToArray();
        var plainBasis = CovariateModel.Fit(plain, design.Observations).Basis(plain, design.Rows)
            .ScaleRows(design.Observations.Roots);
        var centred = Array.ConvertAll(sample.Kept, term => Coordinates(term, sample, design));
        var (adjusted, predictors) = design.Basis.Levels is null
            ? AdjustOnBasis(centred, design, plainBasis)
            : AdjustOnRows(centred, design, plainBasis);

        var squares = Array.ConvertAll(design.Design.Norms, norm => norm * norm);
        for (var row = 0; row < predictors.Rows; row++)
            Arrays.AddSquares(squares, 1, predictors.Row(row));

        bool IsUnexplained(double[] residual, int t) =>
            Vectors.Norm(residual) > ExplainedBelow * Vectors.Norm(centred[t]);

        KeptPredictor? One(double[] own, int t)
        {
            double[][] others = [.. adjusted.Where((column, other) => other != t && IsUnexplained(column, other))];
            // By the Frisch-Waugh-Lovell theorem, its coefficient is that on its residual from the others.
            var alone = SpanOf(others, own.Length).Residuals(own);
            if (!IsUnexplained(alone, t))
                return null;
            var products = Products.TransposeMultiply(predictors, own.Times(1 / Vectors.Norm(own)));
            var correlations = products.Zip(squares, (product, square) => square > 0 ? product / Math.Sqrt(square) : 0);
            return new(alone.Times(1 / Arrays.SumOfSquares(alone)), [.. correlations]);
        }

        return [.. adjusted.Select(One)];
    }

    // The kept columns and the predictors, less their fit on the covariates that are not kept.
    private static (double[][] Kept, Matrix Predictors) AdjustOnBasis(
        double[][] kept, AdjustedDesign design, ModelBasis plain)
    {
        ModelBasis covariates = design.Basis.Coordinates(plain.ToMatrix());
        var predictors = design.Effects.Copy();
        covariates.Residualize(predictors);
        return (Array.ConvertAll(kept, covariates.Residuals), predictors);
    }

    // The same by way of the rows, since a large factor's coordinates would be a matrix of levels by levels.
    private static (double[][] Kept, Matrix Predictors) AdjustOnRows(
        double[][] kept, AdjustedDesign design, ModelBasis plain)
    {
        Matrix Adjusted(Matrix onBasis)
        {
            var onRows = design.Basis.Combine(onBasis);
            plain.Residualize(onRows);
            return design.Basis.Coordinates(onRows);
        }

        var adjusted = Array.ConvertAll(kept, column => Adjusted(new Matrix(column.Length, 1, column)).Values);
        return (adjusted, Adjusted(design.Effects));
    }

    private static double[] Coordinates(KeptTerm term, Sample sample, AdjustedDesign design) =>
        design.Basis.Coordinates(design.Observations.Centred(sample.ValuesOf(term, design.Rows)));

    private static ModelBasis SpanOf(double[][] columns, int length)
    {
        if (columns.Length == 0)
            return Matrix.Zeros(length, 0);
        var norms = Array.ConvertAll(columns, column => Vectors.Norm(column));
        return ColumnSpace.Of(Matrix.Create(length, columns.Length, (i, j) => columns[j][i] / norms[j])).Basis;
    }
}
