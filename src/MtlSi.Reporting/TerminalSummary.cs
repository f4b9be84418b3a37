using MtlSi.Reporting.Results;

namespace MtlSi.Reporting;

/// <summary>The findings as plain text: sentences, then tables. Notices are left to the caller.</summary>
internal static class TerminalSummary
{
    public static string Of(AnalysisResults results) => results.Title;

    public static string Of(StudyResults results) => results.Title;
}
