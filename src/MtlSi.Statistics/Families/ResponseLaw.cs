namespace MtlSi.Statistics.Families;

/// <summary>The distribution of one task's responses on every row of a sample, in a simulation.</summary>
internal abstract class ResponseLaw
{
    /// <summary>Stands for endless draws: its uncorrected fit is the target of any model's coefficients.</summary>
    public abstract Response Noiseless { get; }

    /// <param name="errors">Standard normal, unless the family is linear. A larger one raises its row's score.</param>
    /// <param name="random">For what is independent of the errors, such as censoring.</param>
    public abstract Response Draw(double[] errors, KeyedRandom random);
}

/// <summary>Responses whose distribution follows from their means.</summary>
/// <param name="means">NaN marks a row that is not the task's.</param>
/// <param name="dispersion">Counts have the variance mean + dispersion mean^2.</param>
internal sealed class MeanLaw(Response means, double dispersion) : ResponseLaw
{
    public override Response Noiseless => means;

    /// <summary>As dispersed as the observed counts, by the moments of their variance.</summary>
    public static MeanLaw Like(Response observed, double[] eta)
    {
        var means = Array.ConvertAll(observed.WithOffset(eta), observed.Family.Mean);
        var rows = Array.FindAll(observed.Present(), row => !double.IsNaN(means[row]));
        var (counts, fitted) = (observed.Values.At(rows), means.At(rows));
        var excess = Arrays.SumOfSquares(counts.Minus(fitted)) - fitted.Sum();
        var dispersion = excess > 0 && fitted.Sum() > 0 ? excess / Arrays.SumOfSquares(fitted) : 0;
        return new(new(observed.Family, means) { Offset = observed.Offset }, dispersion);
    }

    public override Response Draw(double[] errors, KeyedRandom random)
    {
        double OfRow(double mean, double error) =>
            double.IsNaN(mean) ? mean : means.Family.Simulate(mean, dispersion, error);
        return new(means.Family, [.. means.Values.Zip(errors, OfRow)]) { Offset = means.Offset };
    }
}
