using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>The warnings that void the findings, and so come before them.</summary>
internal static class Doubts
{
    /// <summary>The sentence that opens the findings, or null where nothing voids them.</summary>
    public static string? Of(AnalysisResults results)
    {
        var ofNotices = results.Notices.Select(notice => Cause(notice.Code));
        string[] causes =
        [
            .. ofNotices.Prepend(results.FailedCalibration() ? "the intervals failed their calibration" : null)
                .OfType<string>().Distinct(),
        ];
        return causes.Length == 0 ? null
            : $"Do not rely on these findings, since {Wording.List(causes)}; see the warnings.";
    }

    private static string? Cause(string code) => code switch
    {
        "predictor-in-response" => "a predictor is part of a response",
        "repeated-subjects" => "repeated rows of a subject were taken as independent",
        "noise-understated" => "the noise is larger than noise.sd says",
        "draws-not-normal" => "the given draws are not standard normal",
        _ => null,
    };
}
