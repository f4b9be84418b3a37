namespace MtlSi.Statistics.Plain;

/// <summary>A target's estimate in the model as given.</summary>
/// <param name="Theta">In the user's units, or on the scale of the link.</param>
/// <param name="StandardError">s.</param>
/// <param name="Freedom">nu, the degrees of freedom of s.</param>
/// <param name="ModelVariance">V: the variance if the noise were the same on every row, and rows independent.</param>
internal sealed record PlainEstimate(double Theta, double StandardError, double Freedom, double ModelVariance)
{
    /// <summary>The factor of <see cref="PlainFit.Stretch"/> that s holds.</summary>
    public double Stretch { get; init; } = 1;

    /// <summary>s before the stretch, in which the line is measured.</summary>
    public double LineUnit => StandardError / Stretch;

    /// <summary>Two-sided, under Student's t.</summary>
    public double PValue => 2 * new Student(Freedom).Tail(Math.Abs(Theta) / StandardError);

    /// <summary>theta ± q s.</summary>
    public Interval Interval(double level)
    {
        var halfWidth = new Student(Freedom).UpperQuantile((1 - level) / 2) * StandardError;
        return new(Theta, Theta - halfWidth, Theta + halfWidth, PValue, Theta, StandardError) { Freedom = Freedom };
    }
}
