using MtlSi.Reporting.Results;

namespace MtlSi.Reporting;

/// <summary>A file of the results folder. Its name is relative, with forward slashes.</summary>
internal sealed record ResultFile(string Name, byte[] Content);

/// <summary>Turns results into the files of the results folder. Equal results give equal bytes.</summary>
internal static class ResultFiles
{
    public static ResultFile[] Render(AnalysisResults results, ReportOptions options) => [];

    public static ResultFile[] Render(StudyResults results, ReportOptions options) => [];
}
