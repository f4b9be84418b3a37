namespace MtlSi.Statistics.Evaluation;

/// <summary>
/// The correlation of two tasks' predictable parts, A_km / sqrt(A_kk A_mm). Its interval holds each value at which
/// A_km - correlation sqrt(A_kk A_mm) is within its own standard errors of 0, so that it stays right near 1.
/// </summary>
internal sealed class SignalPair
{
    // A task's A_kk must stand this many standard errors of pure noise above zero.
    private const double Clear = 3;
    private const int GridSteps = 100;
    private const int Halvings = 40;

    private readonly Moments signal;
    private readonly Moments noise;
    private readonly double unevenness;
    private readonly double clusters;

    // The share of the noise that lies along one direction in the plane of the two fits.
    private readonly double alongOne;

    public SignalPair(SignalMoments moments, int k, int m)
    {
        Moments Of(Matrix all) => new(all[k, k], all[m, m], all[k, m]);
        var observed = Of(moments.Observed);
        noise = Of(moments.Noise);
        signal = new(observed.First - noise.First, observed.Second - noise.Second, observed.Both - noise.Both);
        var (first, second) = (moments.Spreads[k], moments.Spreads[m]);
        unevenness = Math.Max(first.Unevenness, second.Unevenness);
        clusters = Math.Min(first.Clusters, second.Clusters);
        var inPlane = Math.Max(
            MeanInPlane(observed, Of(first.AlongFits)) / noise.First,
            MeanInPlane(observed, Of(second.AlongFits)) / noise.Second);
        alongOne = double.MaxNumber(1.0 / moments.Predictors, Math.Min(1, inPlane));
    }

    /// <summary>None unless both parts are clear.</summary>
    public Ranged Correlation(double level)
    {
        if (!(signal.First > Threshold(noise.First) && signal.Second > Threshold(noise.Second) && clusters > 2))
            return Ranged.None;

        // A part that is only just clear may owe that to its errors, so the limits also allow for the smaller one.
        var (first, second) = (Luck(signal.First, noise.First), Luck(signal.Second, noise.Second));
        Moments[] possible =
        [
            signal,
            signal with { First = signal.First - first, Both = signal.Both - (first * noise.Both / noise.First) },
            signal with { Second = signal.Second - second, Both = signal.Both - (second * noise.Both / noise.Second) },
        ];
        var quantile = new Student(clusters - 1).UpperQuantile((1 - level) / 2);
        bool IsHeld(double value) => Array.Exists(possible, one => Holds(one, value, quantile));
        return new(signal.Correlation, Limit(-1, IsHeld), Limit(1, IsHeld));
    }

    // The values that are held need not be one stretch, so the search comes in from the end.
    private double Limit(double end, Func<double, bool> isHeld)
    {
        var step = (end - signal.Correlation) / GridSteps;
        var inside = Enumerable.Range(0, GridSteps).Select(i => end - (i * step))
            .FirstOrDefault(isHeld, signal.Correlation);
        for (var halving = 0; halving < Halvings && inside != end; halving++)
        {
            step /= 2;
            inside += isHeld(inside + step) ? step : 0;
        }

        return inside;
    }

    // Half the trace of C on the plane, or C along the line where the fits are parallel.
    private static double MeanInPlane(Moments gram, Moments along)
    {
        const double Parallel = 1e-8;
        var determinant = (gram.First * gram.Second) - (gram.Both * gram.Both);
        var trace = (gram.Second * along.First) + (gram.First * along.Second) - (2 * gram.Both * along.Both);
        return determinant > Parallel * gram.First * gram.Second ? trace / determinant / 2 : along.First / gram.First;
    }

    private double Threshold(double ofNoise) => Clear * Math.Sqrt(2 * unevenness) * ofNoise;

    // How far A_kk lies above its median-unbiased estimate, given that it passed the threshold.
    private double Luck(double seen, double ofNoise)
    {
        var (low, high) = (0.0, seen);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (low + high) / 2;
            var sd = Math.Sqrt((2 * unevenness * ofNoise * ofNoise) + (4 * middle * alongOne * ofNoise));
            var asLarge = Normal.Cdf((middle - seen) / sd);
            (low, high) = 2 * asLarge < Normal.Cdf((middle - Threshold(ofNoise)) / sd) ? (middle, high) : (low, middle);
        }

        return seen - high;
    }

    private bool Holds(Moments of, double value, double quantile)
    {
        var (a, b, both) =
            (noise.First / of.First, noise.Second / of.Second, noise.Both / Math.Sqrt(of.First * of.Second));
        var rest = 1 - (value * value);

        // The errors' products with the signals, the sampling of the predictors, and the errors' own products.
        var linear = rest * alongOne * (a + b - (2 * value * both));
        var sampling = rest * rest / clusters;
        var trace = Math.Pow(both - (value * a), 2) + Math.Pow(both - (value * b), 2)
            + (2 * (a - (value * both)) * (b - (value * both)));
        return Math.Abs(of.Correlation - value) <= quantile * Math.Sqrt(linear + sampling + (unevenness * trace / 2));
    }

    /// <summary>A symmetric 2 x 2 matrix.</summary>
    private sealed record Moments(double First, double Second, double Both)
    {
        public double Correlation => Math.Clamp(Both / Math.Sqrt(First * Second), -1, 1);
    }
}
