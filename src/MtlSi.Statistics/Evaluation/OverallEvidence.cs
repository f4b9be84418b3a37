namespace MtlSi.Statistics.Evaluation;

/// <summary>The p-values for the hypothesis that no predictor bears on a task.</summary>
/// <param name="Flipped">Of the sum of its squared scores, by sign flips alone.</param>
/// <param name="Sum">The same, made safe for sparse events and carried below the flips' least value.</param>
/// <param name="Strongest">Of its strongest predictor, adjusted for their number.</param>
internal sealed record OverallEvidence(double Flipped, double Sum, double Strongest)
{
    public static OverallEvidence None { get; } = new(double.NaN, double.NaN, double.NaN);

    /// <summary>Both tests together, by Simes's rule.</summary>
    public double Combined => Math.Min(2 * Math.Min(Sum, Strongest), Math.Max(Sum, Strongest));

    /// <summary>That, after Holm's adjustment over the tasks.</summary>
    public double Adjusted { get; init; } = double.NaN;

    /// <summary>Tests every task of the sample on the training rows.</summary>
    public static OverallEvidence[] Of(TrainingSet training)
    {
        var adjusted = training.AdjustedResponses();
        var scores = training.ProductsWith(adjusted);
        OverallEvidence OfTask(int k)
        {
            var design = training.DesignOf(k);
            var sum = new OverallTest(design, adjusted[k], scores[k]);
            return new(sum.PValue, sum.GuardedPValue(), StrongestPredictor.PValue(design, adjusted[k], scores[k]));
        }

        var tasks = Work.MapWithProgress(training.Sample.Tasks.Length, OfTask);
        var holm = Multiplicity.Holm(Array.ConvertAll(tasks, task => task.Combined));
        return [.. tasks.Zip(holm, (task, p) => task with { Adjusted = p })];
    }
}
