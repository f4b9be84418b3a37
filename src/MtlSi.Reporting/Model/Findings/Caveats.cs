using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>The warnings that void the findings, and so come before them, or that qualify one.</summary>
internal static class Caveats
{
    private const int MostTasksNamed = 4;

    /// <summary>The sentence that opens the findings, or null where nothing voids them.</summary>
    public static string? Of(AnalysisResults results)
    {
        var ofNotices = results.Notices.Where(notice => !notice.IsOfComparison).Select(notice => Cause(notice.Code));
        string[] causes =
        [
            .. ofNotices.Prepend(results.FailedCalibration() ? "the intervals failed their calibration" : null)
                .OfType<string>().Distinct(),
        ];
        return causes.Length == 0 ? null
            : $"Do not rely on these findings, since {Wording.List(causes)}; see the warnings.";
    }

    /// <summary>What a sentence that gives these coefficients must add, from the warnings that name them.</summary>
    public static string? About(AnalysisResults results, IEnumerable<CoefficientResult> coefficients) =>
        Troubles(results, coefficients) is { } troubles ? $"But {troubles}; see the warnings." : null;

    /// <summary>The same as a clause.</summary>
    public static string? Troubles(AnalysisResults results, IEnumerable<CoefficientResult> coefficients)
    {
        var names = coefficients.Select(one => one.Name).ToList();
        string? Caution(Notice notice)
        {
            string[] tasks = [.. names.Intersect(notice.Coefficients).Select(name => name.Task)];
            var which = tasks.Length < names.Count ? $"for {Wording.List(tasks, MostTasksNamed)}, " : "";
            return tasks is [] || Trouble(notice.Code) is not { } trouble ? null : which + trouble;
        }

        string[] cautions = [.. results.Notices.Where(one => !one.IsOfComparison).Select(Caution).OfType<string>()];
        return cautions is [] ? null : string.Join(", and ", cautions);
    }

    private static string? Trouble(string code) => code switch
    {
        KeptConfounding.Code => "predictors that were not selected may account for this",
        CalibrationResults.MissesTruthCode => "in calibration such intervals often missed the true effect",
        Combinations.Code => "this also holds the effect of a predictor that was left out",
        EmptyCells.Code => "the estimate rests on an empty cell",
        SparseFindings.Code => "a few events could give this by chance",
        OneRowFindings.Code => "one row decides this",
        _ => null,
    };

    private static string? Cause(string code) => code switch
    {
        "predictor-in-response" => "a predictor is part of a response",
        "repeated-subjects" => "repeated rows of a subject were taken as independent",
        "copied-rows" => "copies of rows were taken as separate subjects",
        "noise-understated" => "the noise is larger than noise.sd says",
        "draws-not-normal" => "the given draws are not standard normal",
        "overdispersed" => "the counts vary more than the standard errors allow for",
        "extreme-value" => "a few extreme values decide the fit",
        _ => null,
    };
}
