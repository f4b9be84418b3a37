using System.Collections.Concurrent;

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
    private readonly ConcurrentDictionary<int[], Lazy<(Matrix Rows, Matrix? Gram)>> leftOut = new();

    /// <param name="design">The rows.</param>
    /// <param name="factors">What multiplies each column before the penalty; null gives all the same variance.</param>
    public RidgeSpace(AdjustedDesign design, double[]? factors)
    {
        this.design = design;
        var (x, norms) = (design.Design.Columns!, design.Design.Norms);
        scales = factors is null ? Arrays.Filled(norms.Length, 1.0) : norms.Times(factors);
        var isWide = x.Columns > x.Rows;
        var eigen = SymmetricEigen.All(isWide ? RowProducts(factors is null) : ColumnProducts());
        var rank = eigen.Values.Count(value => value > SmallestEigenvalue * eigen.Values[0]);
        (values, var vectors) = eigen.First(Math.Min(rank, design.Design.Freedom));
        toU = isWide ? null : Standardized(vectors);
        u = new(() => toU is null ? vectors.Transpose() : Products.MultiplyTransposed(x, toU));
    }

    /// <summary>Each at the penalty that maximizes its restricted likelihood.</summary>
    /// <param name="adjusted">The responses, adjusted for the covariates.</param>
    public RidgeFit[] Fit(double[][] adjusted)
    {
        var (x, y) = (design.Design.Columns!, Matrices.OfRows(adjusted));
        var z = toU is null ? Products.Multiply(y, u.Value) : Products.MultiplyTransposed(Products.Multiply(y, x), toU);
        var penalties = Work.Map(y.Rows, k =>
            values is [] ? double.PositiveInfinity : BestPenalty(z.Row(k).ToArray(), Arrays.SumOfSquares(adjusted[k])));
        var dual = Matrix.Create(y.Rows, values.Length, (k, i) => z[k, i] / (values[i] + penalties[k]));
        var onUnitColumns = toU is null
            ? Matrices.ScaleColumns(
                Products.Multiply(Products.MultiplyTransposed(dual, u.Value), x), scales.Times(scales))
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
    /// <param name="fit">The fit on all rows.</param>
    /// <param name="adjusted">Its response.</param>
    /// <param name="rows">Positions among the design's rows. Work is kept for the same array.</param>
    public double[] PredictedWithout(RidgeFit fit, double[] adjusted, int[] rows)
    {
        // With H = W diag(h) W', leaving rows out turns their residuals r into inverse(I - H_ff) r.
        var (w, gram) = leftOut.GetOrAdd(rows, _ => new(() => RowsOfHat(rows))).Value;
        var covariates = design.Basis.Columns;
        double[] roots = [.. Arrays.Filled(covariates, CovariateShare).Concat(fit.Shares).Select(Math.Sqrt)];
        var fitted = Products.Multiply(w, [.. new double[covariates], .. fit.Coordinates.Times(fit.Shares)]);
        var residuals = adjusted.At(rows).Minus(fitted);
        var errors = gram is null
            ? SolveIdentityLess(Products.RowGram(Matrices.ScaleColumns(w, roots)), residuals)
            : residuals.Plus(Products.Multiply(w, ByWoodbury(w, gram, roots, residuals)));

        double[] ofPredictors = [.. new double[covariates], .. fit.Shares];
        var own = Products.Multiply(w, Products.TransposeMultiply(w, errors).Times(ofPredictors));
        return fitted.Minus(own);
    }

    private static double[] ByWoodbury(Matrix w, Matrix gram, double[] roots, double[] residuals)
    {
        var scaled = Matrices.ScaleRows(Matrices.ScaleColumns(gram, roots), roots);
        return SolveIdentityLess(scaled, Products.TransposeMultiply(w, residuals).Times(roots)).Times(roots);
    }

    // Where the fit all but passes through the rows, rounding can leave I - H without a factor.
    private static double[] SolveIdentityLess(Matrix h, double[] b)
    {
        for (var jitter = 0.0; jitter < 1; jitter = Math.Max(1e-12, 100 * jitter))
        {
            var rest = Matrix.Identity(h.Rows).Times(1 + jitter);
            Vectors.AddScaled(rest.Values, -1, h.Values);
            if (Cholesky.TryFactor(rest) is { } factor)
                return factor.Solve(b);
        }

        throw new ComputationException("the ridge fit cannot leave a fold out; set evaluate.predictor: selected");
    }

    private (Matrix Rows, Matrix? Gram) RowsOfHat(int[] rows)
    {
        var w = Matrices.SideBySide(design.Basis.SelectRows(rows).ToMatrix(), u.Value.SelectRows(rows));
        return (w, w.Rows > w.Columns ? Products.Gram(w) : null);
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
