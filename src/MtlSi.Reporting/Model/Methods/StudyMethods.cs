using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The Methods paragraph of a study or a calibration.</summary>
internal static class StudyMethods
{
    public static MethodsText Of(StudyResults results)
    {
        var settings = results.Settings;
        var methods = results.Cells.Select(cell => $"{cell.Shown()}, {cell.Method.Description}").Distinct();
        return new(Sentences(
            settings.IsCalibration
                ? Calibration(settings.Replications, results.Cells.Select(results.SettingName))
                : Simulation(results),
            settings.Fit.Noise.Sd is null
                ? "The noise level was estimated anew in each replication."
                : "The noise level was taken as known.",
            results.Cells.Any(cell => cell.Method.IsRandomized)
                ? $"Randomized methods used Gaussian randomization of scale {Numbers.Plain(settings.Fit.Selection.V)}, "
                    + "drawn anew each time, unless their label gives another."
                : null,
            $"We evaluated the following: {string.Join("; ", methods)}.",
            Penalty(results),
            $"A predictor's target was {Targets(results)}, and coverage is the "
                + $"share of all {Numbers.Percent(settings.Level)} intervals that held their own target, "
                + "with a standard error from the spread between replications.",
            "We also counted how often they held the true coefficient, which generated the responses.",
            results.Cells.Any(cell => cell.Summary.F1 > 0)
                ? "F1 sets the coefficients whose interval excludes 0 against the truly nonzero ones; we give its "
                    + "median over replications."
                : null,
            $"We used MtlSi {results.Provenance.Version} with seed {settings.Fit.Seed}."));
    }

    private static string Targets(StudyResults results)
    {
        var inference = results.Settings.Fit.Inference;
        var kinds = results.Cells.DistinctBy(cell => cell.Method)
            .GroupBy(cell => inference.KindOf(cell.Method), cell => cell.Shown()).ToArray();
        return kinds is [var only]
            ? MethodsText.Target(only.Key)
            : string.Join("; and ", kinds.Select(kind => $"{MethodsText.Target(kind.Key)} under {Wording.List(kind)}"));
    }

    private static string Simulation(StudyResults results)
    {
        var swept = results.SweptKeys.Select(
            (key, i) => $"{key} ({string.Join(", ", results.Cells.Select(cell => cell.Setting[i]).Distinct())})");
        var design = results.Settings.Design.Select(entry => $"{entry.Key} = {entry.Value}");
        return Sentences(
            $"We simulated sparse multi-task regressions on Gaussian designs, after {Reference.MultiTask}"
                + (results.Settings.Design.Length > 0 ? $", with {Wording.List(design, 50)}" : "")
                + (results.SweptKeys.Length > 0 ? $", varying {Wording.List(swept)}." : "."),
            "Each setting kept one design and one set of coefficients, and drew new errors in each of "
                + $"{Wording.Count(results.Settings.Replications, "replication")}.");
    }

    public static string Calibration(int replications, IEnumerable<string> settings) =>
        "We checked coverage on the observed predictors, covariates and pattern of missing responses. "
        + $"Each of {Wording.Count(replications, "replication")} made new responses from a known mean plus the "
        + "observed leverage-corrected residuals with random signs, one sign for each subject or cluster across "
        + "all tasks. Resampled errors were those residuals drawn with replacement by subject or cluster, and any "
        + "other kinds of response were drawn from their family, with the observed offsets and censoring"
        + $". We did so with {string.Join("; with ", settings.Distinct())}. The effects of all predictors were "
        + "those of the full fit, or of a ridge fit where the rows could not carry them.";

    private static string Penalty(StudyResults results) =>
        results.Settings.TunedInEachReplication
            && results.Cells.Any(cell => double.IsFinite(cell.Summary.ValidationMse))
            ? "The penalty was tuned on validation data in each replication."
        : results.Cells.Any(cell => cell.Path.Length > 1)
            ? "Each method is reported at the one penalty that did best on validation data, on average over "
                + "replications."
            : "The penalty was the same in every replication.";
}
