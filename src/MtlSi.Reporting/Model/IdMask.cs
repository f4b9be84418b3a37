using System.Text.RegularExpressions;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>
/// Keeps the ids that a <c>where</c> names, as in <c>SUB_ID != 50003</c>, out of the reports and results.json.
/// </summary>
internal static partial class IdMask
{
    public static AnalysisResults Applied(AnalysisResults results)
    {
        if (results.Settings.Where is not { } where || !results.IdColumns.Append(results.Rows.IdColumn).Any(column =>
            column is not null
                && Regex.IsMatch(where, $@"(?<!\w){Regex.Escape(column)}(?!\w)", RegexOptions.IgnoreCase)))
        {
            return results;
        }

        // The excluded ids are not among the rows, so any value in the condition might be one.
        var masked = Literal().Replace(where, "…");
        var spec = WhereEntry()
            .Replace(results.Provenance.ResolvedSpec, "where: (left out, since it names subjects)\n");
        return results with
        {
            Settings = results.Settings with { Where = masked },
            RowSteps =
                Array.ConvertAll(results.RowSteps, step => step with { Step = step.Step.Replace(where, masked) }),
            Notices = Array.ConvertAll(results.Notices, notice => notice with
            {
                Message = notice.Message.Contains("where", StringComparison.Ordinal)
                    ? WithoutLiterals(notice.Message, where)
                    : notice.Message,
            }),
            Provenance = results.Provenance with { ResolvedSpec = spec },
        };
    }

    private static string WithoutLiterals(string message, string where) => Literal().Matches(where)
        .Select(literal => literal.Value.Trim('"', '\'')).Where(value => value.Length > 0)
        .Aggregate(message, (text, value) => Regex.Replace(text, $@"(?<!\w){Regex.Escape(value)}(?!\w)", "…"));

    [GeneratedRegex("""
        "[^"]*"|'[^']*'|(?<![\w`])\d[\w.]*
        """)]
    private static partial Regex Literal();

    [GeneratedRegex(@"^where:.*\n?( .*\n?)*", RegexOptions.Multiline)]
    private static partial Regex WhereEntry();
}
