using MathNet.Numerics.Distributions;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Studies;

/// <summary>
/// Judges measured coverage. A method may miss up to 30% more often than it promises: 0.87 is the floor at level 0.9.
/// </summary>
internal static class Verdicts
{
    private const double ExtraMisses = 0.3;

    // Kept predictors have few intervals, so at two errors one of their eight checks would often fail by chance.
    private const double ErrorsToFail = 2;
    private const double ErrorsToFailKept = 3;

    // How often some kept coefficient may be singled out, if all of them cover at the floor.
    private const double ByChance = 0.01;

    /// <summary>For each aim, that of the selected coefficients and that of any kept ones.</summary>
    public static Verdict[] Of(StudyScores scores, double level)
    {
        Verdict OfSelected(Aim aim, Coverage coverage) => Of(aim, isOfKept: false, coverage, level);
        Verdict OfKept(Aim aim, Coverage coverage) => Of(aim, isOfKept: true, coverage, level);

        Verdict[] selected = [OfSelected(Aim.OwnTarget, scores.OfOwnTarget), OfSelected(Aim.Truth, scores.OfTruth)];
        if (scores.Kept.Intervals == 0)
            return selected;

        // One confounded exposure must not hide among many sound kept terms.
        var ofTruth = OfKept(Aim.Truth, scores.KeptOfTruth);
        if (ShortOfFloor(scores, level) is [_, ..] culprits)
            ofTruth = ofTruth with { Outcome = VerdictOutcome.Fail, Culprits = culprits };
        return [.. selected, OfKept(Aim.OwnTarget, scores.Kept), ofTruth];
    }

    public static VerdictOutcome Outcome(Coverage coverage, double level, double errorsToFail = ErrorsToFail)
    {
        var floor = Floor(level);
        var share = coverage.Share;
        var error = Error(coverage, level);
        if (share < floor && share + (errorsToFail * error) < level)
            return VerdictOutcome.Fail;
        var isSure = error <= SmallError(level) || share - (2 * error) >= floor;
        return share >= floor && isSure ? VerdictOutcome.Pass : VerdictOutcome.Inconclusive;
    }

    private static Verdict Of(Aim aim, bool isOfKept, Coverage coverage, double level)
    {
        var verdict = new Verdict(
            aim, isOfKept, coverage, Outcome(coverage, level, isOfKept ? ErrorsToFailKept : ErrorsToFail));
        var growth = Math.Pow(Error(coverage, level) / SmallError(level), 2);
        return growth > verdict.Growth ? verdict with { Growth = growth } : verdict;
    }

    // A few intervals can all agree, and their estimated error is then 0.
    private static double Error(Coverage coverage, double level) =>
        Math.Max(coverage.Error, Math.Sqrt(level * (1 - level) / coverage.Intervals));

    private static double SmallError(double level) => ExtraMisses * (1 - level) / 2;

    private static double Floor(double level) => level - (ExtraMisses * (1 - level));

    // A coefficient has one interval in each replication, so its count is binomial.
    private static KeptCoverage[] ShortOfFloor(StudyScores scores, double level)
    {
        bool IsShort(KeptCoverage one)
        {
            var coefficients = scores.Kept.Intervals / (double)one.Intervals;
            return Binomial.CDF(Floor(level), one.Intervals, one.Covered) < ByChance / coefficients;
        }

        return [.. scores.EachKeptOfTruth.Where(IsShort).OrderBy(one => one.Covered)];
    }
}
