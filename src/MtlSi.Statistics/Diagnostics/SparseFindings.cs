namespace MtlSi.Statistics.Diagnostics;

/// <summary>
/// Finds what a few events in a small group could give by chance. The estimate is then skewed, and a standard error
/// from the model alone understates its long tail.
/// </summary>
/// <param name="sample">With the selected predictors alone.</param>
/// <param name="train">The training rows.</param>
/// <param name="level">The confidence level.</param>
internal sealed class SparseFindings(Sample sample, int[] train, double level)
{
    public const string Code = "sparse-finding";

    // In doubt is a statistic that the skew takes a twentieth off, unless it then still stands among any number.
    private const double LargestShare = 0.95;
    private const double BeyondDoubt = 4.5;
    private const int MostListed = 5;

    public IEnumerable<Notice> Notices(CoefficientResult[] coefficients)
    {
        var doubted = coefficients.Where(one => one.StandsOut(level) && IsInDoubt(one));
        if (doubted.Select(one => one.Name).ToArray() is not [_, ..] names)
            yield break;
        var message = "A few events or large values in a small group could give " +
            $"{Wording.List(names.Select(name => $"{name}"), MostListed)} by chance, more often than this " +
            "method's standard errors allow for. Use the method borrow, direct or ols with noise.errors: robust.";
        yield return Notice.Warning(Code, message) with { Coefficients = names };
    }

    private static double Skewness(double[] values)
    {
        var centred = Arrays.Centred(values);
        return centred.Average(value => value * value * value) / Math.Pow(centred.Average(value => value * value), 1.5);
    }

    private bool IsInDoubt(CoefficientResult finding)
    {
        var task = Array.IndexOf(sample.Tasks, finding.Task);
        var rows = sample.RowsOf(task, train);
        var x = finding.IsKept
            ? sample.ValuesOf(sample.Kept.First(term => term.Name == finding.Predictor), rows)
            : Matrices.Read(sample.Features, rows, Array.IndexOf(sample.Names, finding.Predictor), 1).Values;
        var skew = Skewness(x) * Skewness(sample.Responses[task].At(rows)) / Math.Sqrt(rows.Length);

        // A Poisson count with that skew and this z is its mean times 1 + excess. Its likelihood gives the fair z.
        var z = finding.Interval.PlainEstimate / finding.Interval.StandardError;
        var excess = skew * z;
        var fair = Math.Sqrt(2 * (((1 + excess) * Math.Log(1 + excess)) - excess)) / Math.Abs(skew);
        return excess > 0 && fair < Math.Min(LargestShare * Math.Abs(z), BeyondDoubt);
    }
}
