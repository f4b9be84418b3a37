namespace MtlSi.Numerics;

/// <summary>
/// The tail of Student's t as a corrected normal one, for many degrees of freedom, where the continued fraction is slow
/// (after DiDonato and Morris, 1992). With w = log(1 + t^2 / freedom) and r = freedom / 2 - 1/4, it is in proportion
/// to the integral from w on of exp(-r v) g(v) / sqrt(v), where g(v)^2 = (v / 2) / sinh(v / 2).
/// </summary>
internal readonly struct StudentSeries
{
    // Within both, the terms that are left out are under 1e-13 of the sum.
    private const double LeastFreedom = 60;
    private const double LargestSquareOverFreedom = 0.3;

    private readonly double freedom;
    private readonly double rate;
    private readonly double whole;

    public StudentSeries(double freedom)
    {
        this.freedom = freedom;
        rate = (freedom / 2) - 0.25;
        whole = Reaches(0) && double.IsFinite(freedom) ? 2 * ScaledIntegral(0) : double.NaN;
    }

    // The Taylor series of g, from v^2 on in even powers.
    private static ReadOnlySpan<double> Terms => [-1.0 / 48, 1.0 / 2560, -61.0 / 7_741_440, 1261.0 / 7_431_782_400];

    public bool Reaches(double t) => freedom >= LeastFreedom && t * t <= LargestSquareOverFreedom * freedom;

    /// <summary>log P(S &gt; t), for a t of 0 or more that the series reaches.</summary>
    public double LogTail(double t)
    {
        var w = LogOfOnePlus(t * t / freedom);
        return Math.Log(ScaledIntegral(w) / whole) - (rate * w);
    }

    // The quotient undoes the rounding of the sum.
    private static double LogOfOnePlus(double x)
    {
        var sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * x / (sum - 1);
    }

    // The integral times exp(r w). That of each power of v follows from the one before, by parts.
    private double ScaledIntegral(double w)
    {
        var ofPower = Math.Sqrt(2 / rate) * MillsRatio.At(Math.Sqrt(2 * rate * w));
        var sum = ofPower;
        var atLimit = Math.Sqrt(w);
        var mean = 1 / rate;
        for (var power = 1; power <= 2 * Terms.Length; power++)
        {
            ofPower = (((power - 0.5) * ofPower) + atLimit) * mean;
            atLimit *= w;
            if (power % 2 == 0)
                sum += Terms[(power / 2) - 1] * ofPower;
        }

        return sum;
    }
}
