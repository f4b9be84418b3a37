namespace MtlSi.Statistics.Notices;

/// <summary>Says what sampling weights leave of the rows.</summary>
internal static class WeightNotices
{
    // With fewer effective rows than this share, a few rows carry the analysis.
    private const double SmallestShare = 0.1;

    public static IEnumerable<Notice> Of(TrainingSet training)
    {
        if (training.Sample.Weights is null)
            yield break;
        var (task, rows) = training.Sample.Tasks.Select((name, k) => (name, training.DesignOf(k).Observations))
            .MinBy(one => one.Observations.EffectiveCount / one.Observations.Count);
        var whose = training.Designs.Length > 1 ? $" of task '{task}', which loses most," : "";
        var worth = $"With their weights, the {Wording.Count(rows.Count, "training row")}{whose} are worth " +
            $"{rows.EffectiveCount:N0} of equal weight.";
        yield return rows.EffectiveCount >= SmallestShare * rows.Count
            ? Notice.Note("weighted", worth)
            : Notice.Warning("weights-extreme",
                $"{worth} The largest is {rows.CaseWeights.Max():N0} times the mean, so a few rows decide the fit " +
                "and the intervals are rough; check the weights, or cap them.");
    }
}
