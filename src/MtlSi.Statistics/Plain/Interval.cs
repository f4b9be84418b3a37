namespace MtlSi.Statistics.Plain;

/// <summary>The inference on one target, in the user's units.</summary>
/// <param name="Estimate">Corrected for the selection, where the method corrects.</param>
/// <param name="Lower">The lower confidence limit.</param>
/// <param name="Upper">The upper confidence limit.</param>
/// <param name="PValue">Two-sided, for a target of 0.</param>
/// <param name="PlainEstimate">theta: the estimate that ignores the selection.</param>
/// <param name="StandardError">The standard error of theta.</param>
internal sealed record Interval(
    double Estimate, double Lower, double Upper, double PValue, double PlainEstimate, double StandardError)
{
    /// <summary>nu, the degrees of freedom of the standard error; NaN for a method that has none.</summary>
    public double Freedom { get; init; } = double.NaN;

    /// <summary>Whether the limits come from the approximate search for many tasks.</summary>
    public bool UsedManyTaskSearch { get; init; }

    /// <summary>Under borrow, a selected coefficient's share of the error budget; else NaN.</summary>
    public double Weight { get; init; } = double.NaN;

    /// <summary>The p-value that ignores the selection.</summary>
    public double PlainPValue =>
        2 * new Student(double.IsNaN(Freedom) ? double.PositiveInfinity : Freedom)
            .Tail(Math.Abs(PlainEstimate) / StandardError);

    public bool IsSignificant => Lower > 0 || Upper < 0;

    /// <summary>theta ± z s.</summary>
    public static Interval Wald(double estimate, double standardError, double z)
    {
        var halfWidth = z * standardError;
        var pValue = 2 * Normal.Cdf(-Math.Abs(estimate) / standardError);
        return new(estimate, estimate - halfWidth, estimate + halfWidth, pValue, estimate, standardError);
    }
}

/// <summary>A predictor, and its correlation with another after the covariates.</summary>
internal sealed record Neighbour(string Name, double Correlation);

/// <summary>A coefficient with its interval. <paramref name="PAdjusted"/> is NaN where it has none.</summary>
internal sealed record CoefficientResult(
    string Task, string Predictor, Interval Interval, double PAdjusted = double.NaN)
{
    /// <summary>Whether the spec keeps it in the model, so that it was not selected.</summary>
    public bool IsKept { get; init; }

    /// <summary>The close correlates that its model lacks, and for which it may stand in; the closest first.</summary>
    public Neighbour[] Neighbours { get; init; } = [];

    public CoefficientName Name => new(Task, Predictor);

    /// <summary>A discovery, or a kept predictor that is significant.</summary>
    public bool StandsOut(double level) => IsKept ? Interval.IsSignificant : IsDiscovery(level);

    /// <summary>Whether it was selected and stands after any adjustment.</summary>
    public bool IsDiscovery(double level) =>
        !IsKept && (double.IsNaN(PAdjusted) ? Interval.IsSignificant : PAdjusted <= Math.Round(1 - level, 12));
}
