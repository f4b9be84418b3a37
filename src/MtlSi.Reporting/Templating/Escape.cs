using System.Text;

namespace MtlSi.Reporting.Templating;

/// <summary>Makes any text stay text.</summary>
internal static class Escape
{
    public const int LongestUnbrokenWord = 18;

    private const string Greek = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";

    // Letters of Latin Extended-A that LaTeX's T1 encoding lacks.
    private const string NotInT1 = "ĦħĸĿŀŉŦŧſ";
    private const int LongestUnbrokenProse = 24;
    private const int LongestUnbrokenRun = 10;
    private const string Break = @"\allowbreak{}";
    private const string LastResortBreak = @"\penalty5000{}";

    private static readonly string[] GreekNames =
        ("alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon varphi "
            + "chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega").Split(' ');

    /// <summary>For HTML and XML, between tags or in a quoted attribute.</summary>
    public static string Html(string text)
    {
        StringBuilder? escaped = null;
        for (var i = 0; i < text.Length; i++)
        {
            var replacement = text[i] switch
            {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '"' => "&quot;",
                '\'' => "&#39;",
                (< ' ' and not ('\n' or '\t')) or >= '\uFFFE' => "\uFFFD", // XML forbids these even as references.
                _ => null,
            };
            if (replacement is null)
                escaped?.Append(text[i]);
            else
                (escaped ??= new StringBuilder().Append(text, 0, i)).Append(replacement);
        }

        return escaped?.ToString() ?? text;
    }

    /// <summary>
    /// For pdflatex with the T1 encoding. A letter that it has no font for is spelt as its code point.
    /// </summary>
    public static string Latex(string text)
    {
        static string Pair(string word) =>
            word.Length > 1 ? string.Join($"–{Break}", Array.ConvertAll(word.Split('–'), LatexWord)) : LatexWord(word);
        return string.Join(' ', Array.ConvertAll(text.Split(' '), Pair));
    }

    public static string CodePoint(Rune letter) => $"[U+{letter.Value:X4}]";

    /// <summary>For a terminal, which would obey control characters.</summary>
    public static string Terminal(string text)
    {
        var plain = text.ToCharArray();
        for (var i = 0; i < plain.Length; i++)
        {
            plain[i] = plain[i] switch
            {
                < ' ' or (> '~' and <= '\u00A0') => ' ',
                '−' or '–' => '-',
                '’' or '“' or '”' => '\'',
                var other => other,
            };
        }

        return new(plain);
    }

    // A long name may break after punctuation or else every few letters, so that it can wrap in a narrow column.
    private static string LatexWord(string word)
    {
        var (escaped, run, previous) = (new StringBuilder(), 0, ' ');
        var isLong = word.Length > (word.All(char.IsLower) ? LongestUnbrokenProse : LongestUnbrokenWord);
        foreach (var letter in word.EnumerateRunes())
        {
            var isAfterMark = ++run > 3 && previous is '_' or '/' or ':' or '~';
            if (isLong && (run > LongestUnbrokenRun || isAfterMark) && Rune.IsLetterOrDigit(letter))
            {
                escaped.Append(isAfterMark ? Break : LastResortBreak);
                run = 1;
            }

            var current = letter.IsBmp ? (char)letter.Value : '\uFFFD';
            if (current == previous && current is '-' or ',')
                escaped.Append("{}"); // Two in a row would join into a dash or a quotation mark.
            escaped.Append(LatexOf(current) ?? LatexWord(CodePoint(letter)) + Break);
            previous = current;
        }

        return escaped.ToString();
    }

    private static string? LatexOf(char letter) => letter switch
    {
        '#' or '$' or '%' or '&' or '_' or '{' or '}' => $"\\{letter}",
        '[' or ']' or '*' => $"{{{letter}}}", // After \\ or \item these would be read as an option.
        '\\' => @"\textbackslash{}",
        '^' => @"\textasciicircum{}",
        '~' => @"\textasciitilde{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '"' => @"\textquotedbl{}",
        '`' => @"\textasciigrave{}",
        '\'' => @"\textquotesingle{}",
        '−' => @"\ensuremath{-}",
        '≤' => @"\ensuremath{\le}",
        '≥' => @"\ensuremath{\ge}",
        '∞' => @"\ensuremath{\infty}",
        '\u00A0' => "~",
        < ' ' or (> '~' and < '\u00A0') => " ",
        <= '\u017F' when !NotInT1.Contains(letter) => letter.ToString(),
        '–' or '—' or '‘' or '’' or '“' or '”' or '„' or '…' or '€' or '•' or '†' => letter.ToString(),
        _ => Greek.IndexOf(letter) is >= 0 and var index ? $"\\ensuremath{{\\{GreekNames[index]}}}" : null,
    };
}
