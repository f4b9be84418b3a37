namespace MtlSi.Statistics.Families;

/// <summary>
/// With few events, Wald's statistic overstates the evidence that the likelihood holds against a coefficient of 0. The
/// stretch is the factor on the standard error that brings it back to the root of the likelihood-ratio statistic.
/// </summary>
internal sealed class LikelihoodRatio(GeneralizedFamily family, IModelColumns model, Response response, string task)
{
    // A smaller Wald statistic supports no claim, and is not worth a second fit.
    private const double SmallestStatistic = 1.5;
    private const double SmallestStretch = 1.05;
    private const double LargestStretch = 2;

    // In eta. The quadratic approximation is no guide to a fit that lies further off.
    private const double FurthestGuess = 3;

    /// <param name="wald">An estimate over the model's standard error.</param>
    /// <param name="findStatistic">Gives the likelihood's statistic for it, and is called only if need be.</param>
    public static double Stretch(double wald, Func<double> findStatistic)
    {
        if (!(Math.Abs(wald) >= SmallestStatistic))
            return 1;
        var statistic = findStatistic();
        var stretch = statistic > 0 ? Math.Abs(wald) / Math.Sqrt(statistic) : LargestStretch;
        return stretch < SmallestStretch ? 1 : Math.Min(stretch, LargestStretch);
    }

    /// <summary>Twice the plain log likelihood that the Firth fit loses when G b is held at 0.</summary>
    /// <param name="fit">Firth's fit.</param>
    /// <param name="combinations">G, with independent rows.</param>
    public double Statistic(FamilyFit fit, Matrix combinations)
    {
        // A large factor stays absorbed, unless its own levels are constrained.
        var ofLevels = combinations.SelectColumns(Arrays.Indices(model.Basis.LevelCount));
        var d = Vectors.LargestMagnitude(ofLevels.Values) > 0 ? model.Columns : model.Basis;
        var eta = response.WithOffset(d.Combine(fit.Coefficients));

        var (pivots, shares) = Eliminate(combinations);
        int[] free = [.. Arrays.Indices(d.Columns).Except(pivots)];
        Matrix DenseAt(int[] columns) => d.Dense.SelectColumns(Array.ConvertAll(columns, j => j - d.LevelCount));
        var reduced = d with { Dense = DenseAt(free[d.LevelCount..]) };
        Products.SubtractProduct(reduced.Dense, DenseAt(pivots), shares.SelectColumns(free.AsSpan(d.LevelCount)));

        var step = StepToZero(fit, shares);
        var isNear = Vectors.LargestMagnitude(d.Combine(step)) <= FurthestGuess;
        var guess = isNear ? fit.Coefficients.Minus(step).At(free) : null;
        var weights = model.Observations.CaseWeights;
        var without = GeneralizedFit.Solve(family, reduced, response, weights, isCorrected: true, task, guess);
        var etaWithout = response.WithOffset(reduced.Combine(without));

        double Loss(double value, int i) =>
            (value * (eta[i] - etaWithout[i])) - (family.Cumulant(eta[i]) - family.Cumulant(etaWithout[i]));
        return 2 * model.Observations.Sum([.. response.Values.Select(Loss)]);
    }

    // Gauss-Jordan: each constraint fixes one coefficient in terms of the free ones, and never the intercept.
    private static (int[] Pivots, Matrix Shares) Eliminate(Matrix combinations)
    {
        var shares = combinations.Copy();
        var pivots = new int[shares.Rows];
        foreach (var row in Arrays.Indices(shares.Rows))
        {
            var pivot = pivots[row] = Enumerable.Range(1, shares.Columns - 1).MaxBy(j => Math.Abs(shares[row, j]));
            Vectors.Scale(shares.Row(row), 1 / shares[row, pivot]);
            foreach (var other in Arrays.Indices(shares.Rows).Where(other => other != row))
                Vectors.AddScaled(shares.Row(other), -shares[other, pivot], shares.Row(row));
        }

        return (pivots, shares);
    }

    // What the coefficients would lose under the constraints, if the log likelihood were quadratic.
    private static double[] StepToZero(FamilyFit fit, Matrix g)
    {
        var onQ = Array.ConvertAll(Arrays.Indices(g.Rows), row => fit.Space.RowWeightsOnQ(g.Row(row).ToArray()));
        var space = ColumnSpace.Of(Matrices.OfRows(onQ).Transpose());
        var distances = Products.TransposeMultiply(space.Solver, Products.Multiply(g, fit.Coefficients));
        return fit.Space.OnModel(Products.Multiply(space.Basis, distances));
    }
}
