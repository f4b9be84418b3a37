namespace MtlSi.Statistics.Blending;

/// <summary>
/// Ridge regression on one design, beside its unpenalized covariates. One decomposition A = U diag(d) V' serves every
/// task and penalty.
/// </summary>
internal sealed class RidgeSpace
{
    // Of the largest eigenvalue. The Gram matrix has no good digits for a smaller one.
    private const double SmallestEigenvalue = 1e-12;

    // The penalty is sought from this share of the smallest eigenvalue to this multiple of the largest.
    private const double LeastPenalty = 1e-3;
    private const double MostPenalty = 1e4;
    private const double GridStep = 0.5;
    private const int Refinements = 30;

    // Rows left out may hold all of a covariate's level, whose effect then stays as it was fitted.
    private const double CovariateShare = 1 - 1e-9;

    private readonly AdjustedDesign design;
    private readonly double[] scales;
    private readonly double[] values;
    private readonly Lazy<Matrix> u;

    // For a tall design: the rows of diag(1 / d) V' diag(scales), which turn the unit columns into U.
    private readonly Matrix? toU;

    /// <param name="design">The rows.</param>
    /// <param name="factors">What multiplies each column before the penalty; null gives all the same variance.</param>
    public RidgeSpace(AdjustedDesign design, double[]? factors)
    {
        this.design = design;
        var (x, norms) = (design.Design.Columns, design.Design.Norms);
        scales = factors is null ? Arrays.Filled(norms.Length, 1.0) : norms.Times(factors);
        var isWide = norms.Length > design.Rows.Length;
        var eigen = SymmetricEigen.All(isWide ? RowProducts(factors is null) : ColumnProducts());
        var rank = eigen.Values.Count(value => value > SmallestEigenvalue * eigen.Values[0]);
        (values, var vectors) = eigen.First(Math.Min(rank, design.Design.Freedom));
        toU = isWide ? null : Standardized(vectors);
        u = new(() => toU is null ? vectors.Transpose() : Products.MultiplyTransposed(x!, toU));
    }

    /// <summary>Each at the penalty that maximizes its restricted likelihood.</summary>
    /// <param name="adjusted">The responses, adjusted for the covariates.</param>
    /// <param name="products">X'y for each, if those are at hand.</param>
    public RidgeFit[] Fit(double[][] adjusted, double[][]? products = null)
    {
        var y = Matrices.OfRows(adjusted);
        var z = toU is null
            ? Products.Multiply(y, u.Value)
            : Products.MultiplyTransposed(products is null ? design.ProductsWith(y) : Matrices.OfRows(products), toU);
        var penalties = Work.Map(y.Rows, k =>
            values is [] ? double.PositiveInfinity : BestPenalty(z.Row(k).ToArray(), Arrays.SumOfSquares(adjusted[k])));
        var dual = Matrix.Create(y.Rows, values.Length, (k, i) => z[k, i] / (values[i] + penalties[k]));
        var onUnitColumns = toU is null
            ? Matrices.ScaleColumns(
                Products.Multiply(Products.MultiplyTransposed(dual, u.Value), design.Design.Columns!),
                scales.Times(scales))
            : Products.Multiply(Matrices.ScaleColumns(dual, values), toU);

        var reciprocals = Array.ConvertAll(design.Design.Norms, norm => norm > 0 ? 1 / norm : 0);
        RidgeFit OfTask(double penalty, int k) => new(
            penalty,
            onUnitColumns.Row(k).ToArray().Times(reciprocals),
            Array.ConvertAll(values, value => value / (value + penalty)),
            z.Row(k).ToArray());
        return [.. penalties.Select(OfTask)];
    }

    /// <summary>What the predictors add on some rows, in the fit that leaves those out and keeps the penalty.</summary>
    /// <param name="fits">The fits on all rows.</param>
    /// <param name="adjusted">Their responses.</param>
    /// <param name="rows">Positions among the design's rows.</param>
    public double[][] PredictedWithout(RidgeFit[] fits, double[][] adjusted, int[] rows)
    {
        var rest = Arrays.Others(rows, design.Rows.Length);
        if (Math.Min(rows.Length, rest.Length) > scales.Length)
            return Refitted(fits, adjusted, rows, rest);
        var w = Matrices.SideBySide(design.Basis.SelectRows(rows).ToMatrix(), u.Value.SelectRows(rows));
        return Work.Map(fits.Length, k => FromResiduals(fits[k], adjusted[k].At(rows), w));
    }

    // Where a fit all but passes through the rows, rounding can leave its matrix without a factor.
    private static double[] Solve(Matrix a, double diagonal, double[] b)
    {
        var size = Math.Max(diagonal, Vectors.LargestMagnitude(a.Values));
        for (var jitter = 0.0; jitter < 1; jitter = Math.Max(1e-12, 100 * jitter))
        {
            var shifted = a.Copy();
            for (var i = 0; i < a.Rows; i++)
                shifted[i, i] += diagonal + (jitter * size);
            if (Cholesky.TryFactor(shifted) is { } factor)
                return factor.Solve(b);
        }

        throw new ComputationException("the ridge fit cannot leave a fold out; set evaluate.predictor: selected");
    }

    // With H = W diag(h) W', leaving rows out turns their residuals r into inverse(I - H_ff) r.
    private double[] FromResiduals(RidgeFit fit, double[] response, Matrix w)
    {
        var covariates = design.Basis.Columns;
        double[] roots = [.. Arrays.Filled(covariates, CovariateShare).Concat(fit.Shares).Select(Math.Sqrt)];
        var fitted = Products.Multiply(w, [.. new double[covariates], .. fit.Coordinates.Times(fit.Shares)]);
        var hat = Products.RowGram(Matrices.ScaleColumns(w, roots));
        var errors = Solve(hat.Times(-1), diagonal: 1, response.Minus(fitted));

        double[] ofPredictors = [.. new double[covariates], .. fit.Shares];
        return fitted.Minus(Products.Multiply(w, Products.TransposeMultiply(w, errors).Times(ofPredictors)));
    }

    // With fewer columns than rows left out, the normal equations of the other rows are the smaller system.
    private double[][] Refitted(RidgeFit[] fits, double[][] adjusted, int[] rows, int[] rest)
    {
        var fold = design.Within(design.Rows.At(rest));
        var unit = fold.Observations.UnitOver(design.Observations, rest[0]);
        double[] lengths = [.. design.Design.Norms.Select(
            (norm, j) => norm > 0 ? scales[j] * fold.Design.Norms[j] / (norm * unit) : 0)];
        var gram = Matrices.ScaleRows(Matrices.ScaleColumns(fold.Design.Gram!, lengths), lengths);
        var responses = Array.ConvertAll(adjusted, y => fold.Basis.Residuals(y.At(rest)));
        var products = Matrices.ToRows(fold.ProductsWith(Matrices.OfRows(responses)));
        var slopes = Work.Map(fits.Length, k => double.IsFinite(fits[k].Penalty)
            ? Solve(gram, fits[k].Penalty, products[k].Times(lengths)).Times(scales)
            : new double[scales.Length]);
        return Matrices.ToRows(Products.MultiplyRows(Matrices.OfRows(slopes), design.Design.Columns!.SelectRows(rows)));
    }

    private Matrix RowProducts(bool areEven) =>
        areEven ? design.RowProducts : Products.RowGram(Matrices.ScaleColumns(design.Design.Columns!, scales));

    private Matrix ColumnProducts() => Matrices.ScaleRows(Matrices.ScaleColumns(design.Design.Gram!, scales), scales);

    private Matrix Standardized(Matrix vectors) => Matrices.ScaleRows(
        Matrices.ScaleColumns(vectors, scales), Array.ConvertAll(values, value => 1 / Math.Sqrt(value)));

    // The likelihood may have several peaks, so a grid comes first.
    private double BestPenalty(double[] z, double sumOfSquares)
    {
        var freedom = design.Design.Freedom;
        var unexplained = values.Length < freedom ? Math.Max(0, sumOfSquares - Arrays.SumOfSquares(z)) : 0;
        double Deviance(double logPenalty)
        {
            var (penalty, squares, logDeterminant) = (Math.Exp(logPenalty), unexplained, 0.0);
            for (var i = 0; i < values.Length; i++)
            {
                var variance = 1 + (values[i] / penalty);
                squares += z[i] * z[i] / variance;
                logDeterminant += Math.Log(variance);
            }

            return (freedom * Math.Log(squares)) + logDeterminant;
        }

        var (low, high) = (Math.Log(LeastPenalty * values[^1]), Math.Log(MostPenalty * values[0]));
        var best = Enumerable.Range(0, (int)((high - low) / GridStep) + 1).Select(i => high - (i * GridStep))
            .MinBy(Deviance);
        for (var (round, step) = (0, GridStep / 2); round < Refinements; round++, step /= 2)
            best = new[] { best, Math.Max(low, best - step), Math.Min(high, best + step) }.MinBy(Deviance);
        return Math.Exp(best);
    }
}

/// <summary>One task's ridge fit.</summary>
/// <param name="Penalty">lambda.</param>
/// <param name="Slopes">On every column, in the user's units.</param>
/// <param name="Shares">h = d^2 / (d^2 + lambda): how much of each direction it keeps.</param>
/// <param name="Coordinates">U'y.</param>
internal sealed record RidgeFit(double Penalty, double[] Slopes, double[] Shares, double[] Coordinates);
