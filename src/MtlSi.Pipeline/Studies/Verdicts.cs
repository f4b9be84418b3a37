using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Studies;

/// <summary>Judges a measured coverage. A method may miss up to 30% more often than it promises: 0.87 is the floor at level 0.9.</summary>
internal static class Verdicts
{
    private const double ExtraMisses = 0.3;

    public static Verdict Of(StudyScores scores, double level)
    {
        var (margin, coverage, error) = (ExtraMisses * (1 - level), scores.Coverage, scores.CoverageSe);
        var floor = level - margin;
        const string More = "raise calibrate.replications";
        if (scores.Intervals == 0)
            return new(
                VerdictOutcome.Inconclusive, $"Nothing was selected, so there is no interval to judge; {More}, or lower the penalty.");
        var held =
            $"{100 * coverage:F1}% of {Wording.Count(scores.Intervals, "interval")} held their target, against {100 * level:G6}% promised";

        // A few intervals can all agree, and their estimated error is then 0.
        error = Math.Max(error, Math.Sqrt(level * (1 - level) / scores.Intervals));
        return coverage < floor && coverage + (2 * error) < level
            ? new(VerdictOutcome.Fail, $"Only {held}: do not rely on these intervals for this data.")
            : coverage >= floor && (error <= margin / 2 || coverage - (2 * error) >= floor)
            ? new(VerdictOutcome.Pass, $"{held}; the floor for a pass is {100 * floor:G6}%.")
            : new(VerdictOutcome.Inconclusive, $"{held}, which is too uncertain to judge; {More}.");
    }
}
