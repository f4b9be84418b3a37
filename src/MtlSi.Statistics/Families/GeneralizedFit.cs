namespace MtlSi.Statistics.Families;

/// <summary>
/// A logistic or log-linear fit of y on D. Firth's correction adds h / 2 events to a row of leverage h, and for a
/// binary response h / 2 non-events too, which keeps every coefficient finite. Those count as the row does, or they
/// would swamp a group whose weights are small.
/// </summary>
internal sealed class GeneralizedFit
{
    // With far more columns than events, a step may gain only a hundredth.
    private const int MostSteps = 10_000;
    private const int MostStepsToSeparate = 60;
    private const int MostHalvings = 40;

    // In eta. A first step can otherwise overflow the mean.
    private const double LongestStep = 5;
    private const double ConvergedBelow = 1e-10;

    // A step shorter than this changes the likelihood by less than its rounding, so it is taken on trust.
    private const double TrustedBelow = 1e-4;

    // With no more than this added to any row, the information without the added trials steers as well.
    private const double FewAddedTrials = 0.2;

    private readonly GeneralizedFamily family;
    private readonly ModelBasis d;
    private readonly double[] y;
    private readonly double[] weights;
    private readonly double[] coefficients;
    private readonly double[] eta;

    private GeneralizedFit(GeneralizedFamily family, ModelBasis d, Response response, double[] weights, double[] start)
    {
        this.family = family;
        this.d = d;
        this.weights = weights;
        y = response.Values;
        coefficients = [.. start];
        eta = response.WithOffset(d.Combine(coefficients));
    }

    /// <summary>The coefficients on D.</summary>
    /// <param name="d">Independent columns, of which the first is constant.</param>
    /// <param name="response">The responses, or their means.</param>
    /// <param name="weights">What each row counts for.</param>
    /// <param name="isCorrected">Whether to make Firth's correction.</param>
    /// <param name="task">For a message.</param>
    /// <param name="guess">Coefficients near the answer, if some are known.</param>
    public static double[] Solve(
        GeneralizedFamily family, ModelBasis d, Response response, double[] weights, bool isCorrected, string task,
        double[]? guess = null)
    {
        var fit = new GeneralizedFit(family, d, response, weights, guess ?? InterceptAlone(family, d, response));
        for (var step = 0; step < MostSteps; step++)
        {
            Work.ThrowIfCancelled();
            var moved = fit.Improve(isCorrected);
            if (moved < ConvergedBelow)
                return fit.coefficients;
            if (double.IsNaN(moved))
                break;
        }

        throw NotConverged(task, d.Columns);
    }

    /// <summary>Whether some coefficients put every event above every other row, as plain steps then soon do.</summary>
    public static bool Separates(GeneralizedFamily family, ModelBasis d, Response response, double[] weights)
    {
        var fit = new GeneralizedFit(family, d, response, weights, InterceptAlone(family, d, response));
        for (var step = 0; step < MostStepsToSeparate && fit.Improve(isCorrected: false) > TrustedBelow; step++)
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

    private static double[] InterceptAlone(GeneralizedFamily family, ModelBasis d, Response response)
    {
        var y = response.Values;
        var coefficients = new double[d.Columns];
        coefficients[0] = 1;
        var constant = d.SelectRows([0]).Combine(coefficients)[0];
        coefficients[0] = (family.Eta((y.Sum() + 0.5) / (y.Length + 1)) - (response.Offset?.Average() ?? 0)) / constant;
        return coefficients;
    }

    // One Newton step on the responses with their added events. Gives the largest change in eta, or NaN.
    private double Improve(bool isCorrected)
    {
        if (Information.TryOf(d, family.RootWeights(eta, weights)) is not { } plain)
            return double.NaN;
        var leverages = isCorrected ? plain.Leverages() : new double[y.Length];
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

        var addsFew = family.AddedTrials * leverages.Max() < FewAddedTrials;
        if ((addsFew ? plain : Information.TryOf(d, rootWeights)) is not { } information)
            return double.NaN;
        var step = information.Solve(d.Coordinates(residuals));
        var change = d.Combine(step);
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
        double? before = null;
        for (var halving = 0; halving < MostHalvings; halving++)
        {
            if (taken * longest < TrustedBelow || LogLikelihood(taken) >= (before ??= LogLikelihood(0)))
                break;
            taken /= 2;
        }

        Vectors.AddScaled(coefficients, taken, step);
        Vectors.AddScaled(eta, taken, change);
        return longest;
    }
}
