namespace MtlSi.Statistics.Families;

/// <summary>
/// A logistic or log-linear fit of y on D. Firth's correction adds h / 2 events to a row of leverage h, and for a
/// binary response h / 2 non-events too, which keeps every coefficient finite. Those count as the row does, or they
/// would swamp a group whose weights are small.
/// </summary>
internal sealed class GeneralizedFit
{
    private const int MostSteps = 1000;
    private const int MostStepsToSeparate = 60;
    private const int MostHalvings = 40;

    // In eta. A first step can otherwise overflow the mean.
    private const double LongestStep = 5;
    private const double ConvergedBelow = 1e-10;

    // A step shorter than this changes the likelihood by less than its rounding, so it is taken on trust.
    private const double TrustedBelow = 1e-4;

    private readonly GeneralizedFamily family;
    private readonly Matrix d;
    private readonly double[] y;
    private readonly double[] weights;
    private readonly double[] coefficients;
    private readonly double[] eta;

    private GeneralizedFit(GeneralizedFamily family, Matrix d, Response response, double[] weights, double[] start)
    {
        this.family = family;
        this.d = d;
        this.weights = weights;
        y = response.Values;
        coefficients = [.. start];
        eta = response.WithOffset(Products.Multiply(d, coefficients));
    }

    /// <summary>The coefficients on D.</summary>
    /// <param name="d">Independent columns, of which the first is constant.</param>
    /// <param name="response">The responses, or their means.</param>
    /// <param name="weights">What each row counts for.</param>
    /// <param name="isCorrected">Whether to make Firth's correction.</param>
    /// <param name="task">For a message.</param>
    /// <param name="guess">Coefficients near the answer, if some are known.</param>
    public static double[] Solve(
        GeneralizedFamily family, Matrix d, Response response, double[] weights, bool isCorrected, string task,
        double[]? guess = null)
    {
        var fit = new GeneralizedFit(family, d, response, weights, guess ?? InterceptAlone(family, d, response));
        for (var step = 0; step < MostSteps; step++)
        {
            Work.ThrowIfCancelled();
            var leverages = isCorrected ? fit.Leverages() : new double[d.Rows];
            var moved = leverages is null ? double.NaN : fit.Improve(leverages);
            if (moved < ConvergedBelow)
                return fit.coefficients;
            if (double.IsNaN(moved))
                break;
        }

        throw NotConverged(task, d.Columns);
    }

    /// <summary>Whether some coefficients put every event above every other row, as plain steps then soon do.</summary>
    public static bool Separates(GeneralizedFamily family, Matrix d, Response response, double[] weights)
    {
        var fit = new GeneralizedFit(family, d, response, weights, InterceptAlone(family, d, response));
        for (var step = 0; step < MostStepsToSeparate && fit.Improve(new double[d.Rows]) > TrustedBelow; step++)
        {
            var byValue = fit.eta.Index().ToLookup(row => response.Values[row.Index], row => row.Item);
            if (byValue.Count == 2 && byValue[1].Min() > byValue[0].Max())
                return true;
        }

        return false;
    }

    public static ComputationException NotConverged(string task, int columns) => new(
        $"the fit of task '{task}' on {Wording.Count(columns, "column")} did not converge; raise " +
        "selection.penalty, or merge rare levels of the covariates");

    private static double[] InterceptAlone(GeneralizedFamily family, Matrix d, Response response)
    {
        var y = response.Values;
        var coefficients = new double[d.Columns];
        coefficients[0] = (family.Eta((y.Sum() + 0.5) / (y.Length + 1)) - (response.Offset?.Average() ?? 0)) / d[0, 0];
        return coefficients;
    }

    // The diagonal of the hat matrix of sqrt(w) D.
    private double[]? Leverages()
    {
        var weighted = Matrices.ScaleRows(d, family.RootWeights(eta, weights));
        return Cholesky.TryFactor(Products.Gram(weighted))?.InverseQuadraticForms(weighted);
    }

    // One Newton step on the responses with their added events. Gives the largest change in eta, or NaN.
    private double Improve(double[] leverages)
    {
        var events = new double[y.Length];
        var trials = new double[y.Length];
        var residuals = new double[y.Length];
        var rootWeights = new double[y.Length];
        for (var i = 0; i < y.Length; i++)
        {
            events[i] = weights[i] * (y[i] + (leverages[i] / 2));
            trials[i] = weights[i] * (1 + (family.AddedTrials * leverages[i]));
            residuals[i] = events[i] - (trials[i] * family.Mean(eta[i]));
            rootWeights[i] = Math.Sqrt(trials[i] * family.Weight(eta[i]));
        }

        if (Cholesky.TryFactor(Products.Gram(Matrices.ScaleRows(d, rootWeights))) is not { } information)
            return double.NaN;
        var step = information.Solve(Products.TransposeMultiply(d, residuals));
        var change = Products.Multiply(d, step);
        var longest = Vectors.LargestMagnitude(change);

        double LogLikelihood(double share)
        {
            double sum = 0;
            for (var i = 0; i < y.Length; i++)
            {
                var moved = eta[i] + (share * change[i]);
                sum += (events[i] * moved) - (trials[i] * family.Cumulant(moved));
            }

            return sum;
        }

        var taken = Math.Min(1, LongestStep / longest);
        var before = LogLikelihood(0);
        for (var halving = 0; halving < MostHalvings; halving++)
        {
            if (taken * longest < TrustedBelow || LogLikelihood(taken) >= before)
                break;
            taken /= 2;
        }

        Vectors.AddScaled(coefficients, taken, step);
        Vectors.AddScaled(eta, taken, change);
        return longest;
    }
}
