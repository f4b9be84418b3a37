namespace MtlSi.Statistics.Inference;

/// <summary>The interval of a coefficient that was selected because its statistic lay beyond a threshold.</summary>
/// <param name="plain">theta, s and nu.</param>
/// <param name="chance">The two-sided tail of that threshold.</param>
internal sealed class ThresholdPivot(PlainEstimate plain, double chance)
{
    private const int Halvings = 36;

    private readonly Student student = new(plain.Freedom);
    private readonly double z = Math.Abs(plain.Theta) / plain.StandardError;
    private readonly double threshold = chance < 1 ? new Student(plain.Freedom).UpperQuantile(chance / 2) : 0;

    /// <param name="rate">q, one less the level.</param>
    public Interval Infer(double rate)
    {
        var pValue = Math.Min(1, plain.PValue / chance);
        var half = student.UpperQuantile(rate / 2);
        var near = pValue <= rate
            ? Solve(rate / 2, 0, z - half)
            : Solve(rate / 2, -half, Math.Min(0, z - half));
        var far = Solve(1 - (rate / 2), z, z + half);

        var unit = plain.Theta < 0 ? -plain.StandardError : plain.StandardError;
        var (lower, upper) = unit > 0 ? (unit * near, unit * far) : (unit * far, unit * near);
        return new(unit * Solve(0.5, 0, z), lower, upper, pValue, plain.Theta, plain.StandardError)
        {
            Freedom = plain.Freedom,
        };
    }

    // The chance of a statistic as large as the one seen, given its selection, if the truth were b standard errors.
    private double AsLarge(double b)
    {
        var logSelected = LogSpace.Add(student.LogTail(threshold - b), student.LogTail(threshold + b));
        return Math.Exp(student.LogTail(z - b) - logSelected);
    }

    // There may be no root in the range, or three, so the halving is part of the definition.
    private double Solve(double wanted, double low, double high)
    {
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (low + high) / 2;
            (low, high) = AsLarge(middle) < wanted ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }
}
