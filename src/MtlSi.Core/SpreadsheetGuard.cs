namespace MtlSi.Core;

/// <summary>
/// Keeps a name in a CSV file from being run as a spreadsheet formula, by an apostrophe in front that readers take off
/// again.
/// </summary>
internal static class SpreadsheetGuard
{
    public static string Protect(string text) => NeedsGuard(text) ? "'" + text : text;

    /// <summary>The inverse of <see cref="Protect"/>. Other text, such as <c>'t Hart</c>, is left as it is.</summary>
    public static string Restore(string text) => text.StartsWith('\'') && NeedsGuard(text) ? text[1..] : text;

    // Apostrophes already in front are skipped, so that a name such as '=1 gets a second one and comes back whole.
    private static bool NeedsGuard(string text)
    {
        var rest = text.AsSpan().TrimStart("' ");
        const System.Globalization.NumberStyles Style = System.Globalization.NumberStyles.Float;
        return rest is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
            && !(double.TryParse(rest, Style, null, out var number) && double.IsFinite(number));
    }
}
