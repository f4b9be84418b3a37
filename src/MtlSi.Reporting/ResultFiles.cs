using MtlSi.Reporting.Model;
using MtlSi.Reporting.Output;
using MtlSi.Reporting.Results;
using MtlSi.Reporting.Templating;

namespace MtlSi.Reporting;

/// <summary>A file of the results folder. Its name is relative, with forward slashes.</summary>
internal sealed record ResultFile(string Name, byte[] Content);

/// <summary>Turns results into the files of the results folder. Equal results give equal bytes.</summary>
internal static class ResultFiles
{
    public static ResultFile[] Render(AnalysisResults results, ReportOptions options)
    {
        results = IdMask.Applied(results);
        var tables = AnalysisTables.Of(results);
        TidyTable[] optional =
        [
            AnalysisTables.Networks(results), MapFiles.Loadings(results), StudyTables.Calibration(results.Calibration),
        ];
        var document = AnalysisDocument.Of(results, [.. tables, .. optional]);
        return Gather(
            () => ReportFiles.Of(() => AnalysisReport.Of(results.Labelled(), options), document, options),
            () => [JsonFile.Of(document)],
            () => Array.ConvertAll([.. tables, AnalysisTables.Rows(results.Rows)], table => table.ToCsv()),
            () => results.Draws is [] ? [] : [AnalysisTables.Draws(results).ToCsv()],
            () => [.. optional.Where(table => table.Rows.Count > 0).Select(table => table.ToCsv())],
            () => results.Connectomes.Length > 0 ? [MapFiles.Edges(results)] : [],
            () => results.Columns is { } columns ? [MapFiles.Columns(columns, results.Tasks)] : []);
    }

    public static ResultFile[] Render(StudyResults results, ReportOptions options)
    {
        var tables = StudyTables.Of(results);
        var document = StudyTables.Document(results, tables);
        return Gather(
            () => ReportFiles.Of(() => StudyReport.Of(results), document, options),
            () => [JsonFile.Of(document), .. tables.Select(table => table.ToCsv())]);
    }

    private static ResultFile[] Gather(params Func<ResultFile[]>[] parts) =>
        [.. Work.Map(parts.Length, i => parts[i]()).SelectMany(files => files)];
}
