using System.Globalization;
using System.Text;

namespace MtlSi.Spec;

/// <summary>Finds the columns whose names would otherwise be parsed, such as 21003-2.0, pre-post or CD4+.</summary>
internal static class OddNames
{
    private const int LongestName = 200;

    /// <summary>
    /// Puts backticks around each run without spaces that is a name, taking the longest from the left.
    /// </summary>
    public static string Quote(string text, Func<string, bool> isName)
    {
        var quoted = new StringBuilder();
        var at = 0;
        while (at < text.Length)
        {
            var name = NameAt(text, at, isName);
            var length = name?.Length ?? TokenLength(text, at);
            quoted.Append(name is null ? text.Substring(at, length) : Canonical.Name(name));
            at += length;
        }

        return quoted.ToString();
    }

    public static double? AsNumber(string text) =>
        text is [(>= '0' and <= '9') or '.' or '-' or '+', ..]
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;

    private static string? NameAt(string text, int start, Func<string, bool> isName)
    {
        if (IsQuote(text[start]) || (start > 0 && Tokens.IsWordCharacter(text[start - 1])))
            return null;
        var end = start;
        while (end < text.Length && end - start < LongestName && !char.IsWhiteSpace(text[end]) && text[end] != '`')
            end++;
        for (; end > start; end--)
        {
            var splitsWord = end < text.Length && Tokens.IsWordCharacter(text[end]);
            if (!splitsWord && text[start..end] is var candidate && IsOdd(candidate) && isName(candidate))
                return candidate;
        }

        return null;
    }

    // Words parse as names already. Numbers and signs keep their meaning, whatever the columns are called.
    private static bool IsOdd(string text) =>
        !text.All(Tokens.IsWordCharacter) && text.Any(char.IsLetterOrDigit) && AsNumber(text) is null;

    private static int TokenLength(string text, int start)
    {
        if (IsQuote(text[start]) && text.IndexOf(text[start], start + 1) is >= 0 and var close)
            return close + 1 - start;
        var end = start;
        while (end < text.Length && Tokens.IsWordCharacter(text[end]))
            end++;
        return Math.Max(end - start, 1);
    }

    private static bool IsQuote(char letter) => letter is '`' or '"' or '\'';
}
