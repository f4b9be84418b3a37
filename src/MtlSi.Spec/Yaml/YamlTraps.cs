using System.Text.RegularExpressions;
using YamlDotNet.Core;

namespace MtlSi.Spec;

internal sealed class UnreadableYamlException(int index, string message) : Exception(message)
{
    public int Index => index;
}

/// <summary>Turns the YAML parser's complaints into the usual causes, each with its remedy.</summary>
internal static class YamlTraps
{
    private const RegexOptions ByLine = RegexOptions.Multiline | RegexOptions.NonBacktracking;

    public static void CheckCharacters(string text)
    {
        var (indenting, opened) = (true, 0);
        for (var i = 0; i < text.Length; i++)
        {
            var c = text[i];
            if (c < ' ' && c is not ('\n' or '\t'))
                throw new UnreadableYamlException(
                    i, $"this is not YAML text: it holds the control character U+{(int)c:X4}");
            if (c == '\u00A0' && (indenting || text[i - 1] == ':'))
                throw new UnreadableYamlException(
                    i, "this is a non-breaking space, as pasted from a web page; replace it with a plain space");
            // The scanner looks ahead through open brackets before it yields any, in time that grows with their square.
            opened = c is '[' or '{' ? opened + 1 : c is ']' or '}' ? Math.Max(0, opened - 1) : opened;
            if (opened > 50 * YamlTree.MostDepth)
                throw new UnreadableYamlException(
                    i, $"the spec is nested deeper than the limit of {YamlTree.MostDepth} levels");
            indenting = c == '\n' || (indenting && c is ' ' or '\t');
        }
    }

    public static UnreadableYamlException Explain(string text, YamlException? error, int lastRead)
    {
        var index = Math.Clamp(error?.Start.Index > 0 ? (int)error.Start.Index : lastRead, 0, text.Length);
        var from = LineStart(text, Math.Min(index, lastRead));
        var to = LineEnd(text, Math.Max(index, (int?)error?.End.Index ?? 0));
        var reason = error?.Message ?? "";
        if (reason.Contains(" tab ", StringComparison.Ordinal)
            && TabIndent().Match(text, from) is { Success: true } tab)
            return new(tab.Groups[1].Index, "this line is indented with a tab and others with spaces; use spaces");
        if (reason.Contains("escape", StringComparison.OrdinalIgnoreCase)
            || reason.Contains("hexadecimal", StringComparison.Ordinal))
            return new(
                index, "a backslash inside double quotes starts an escape; write paths with / or in single quotes");
        if (("\n" + text).IndexOf("\n```", StringComparison.Ordinal) is >= 0 and var fence)
            return new(fence, "this line of backticks belongs to Markdown, not to the spec; remove it");
        var near = text[..to];
        if (Reserved().Match(near, from) is { Success: true } reserved)
            return new(reserved.Groups[1].Index, NeedsQuotes(text, reserved.Groups[1].Index));
        if (BracketInFlow().Match(near, from) is { Success: true } bracket)
            return new(
                bracket.Groups[1].Index,
                "inside { } or [ ], YAML cannot read a value that holds brackets or braces; add quotes around it");
        if (SecondColon().Match(near, from) is { Success: true } colon)
            return new(colon.Groups[1].Index,
                "YAML takes a colon and a space for the start of another key; add quotes: " +
                $"{InQuotes(Value(text, colon.Groups[1].Index))}");
        if (Unclosed(text[..to]) is { } open)
            return new(open, $"this {text[open]} is never closed");
        return new(
            index,
            "this is not valid YAML; check the indentation, and that each key is followed by a colon and a space" +
            (reason == "" ? "" : $" ({reason.TrimEnd('.')})"));
    }

    public static string NeedsQuotes(string text, int index) => text[index] is '"' or '\''
        ? $"YAML ends the value at its closing quote; add quotes around all of it: {InQuotes(Value(text, index))}"
        : $"YAML cannot read a value that starts with {(text[index] == '`' ? "a backtick" : text[index])}; "
            + $"add quotes: {InQuotes(Value(text, index))}";

    public static string InQuotes(string value) =>
        value.AsSpan().ContainsAny('"', '\\') ? $"'{value.Replace("'", "''")}'" : $"\"{value}\"";

    private static string Value(string text, int index)
    {
        var value = text[index..LineEnd(text, index)].Split(" #")[0];
        if (Unclosed(text[..index]) is not null && value.AsSpan(1).IndexOfAny(",]}") is >= 0 and var end)
            value = value[..(end + 1)];
        return value.TrimEnd();
    }

    private static int LineStart(string text, int index) => text.AsSpan(0, index).LastIndexOf('\n') + 1;

    private static int LineEnd(string text, int index) =>
        index < text.Length && text.IndexOf('\n', index) is >= 0 and var end ? end : text.Length;

    // The innermost quote or bracket that is still open at the end of the text.
    private static int? Unclosed(string text)
    {
        var open = new Stack<int>();
        for (var i = 0; i < text.Length; i++)
        {
            var startsWord = i == 0 || text[i - 1] is ' ' or '\n' or '[' or '{' or ',';
            if (text[i] == '#' && startsWord)
                i = LineEnd(text, i);
            else if (text[i] is '"' or '\'' && startsWord)
            {
                var close = text.IndexOf(text[i], i + 1, LineEnd(text, i) - i - 1);
                if (close < 0)
                    return i;
                i = close;
            }
            else if (text[i] is '[' or '{')
                open.Push(i);
            else if (text[i] is ']' or '}')
                open.TryPop(out _);
        }

        return open.TryPeek(out var index) ? index : null;
    }

    private static Regex TabIndent() =>
        new(@"^ *(\t)[ \t]*[^\s#]", ByLine);

    private static Regex Reserved() => new(
        """^[^#"'\n]*?(?:: +|- +|, *|\[ *)([*`@%!]|\{id\}|"[^"\n]*" *[^\s,:\]}#]|'[^'\n]*' *[^\s,:\]}#'])""", ByLine);

    private static Regex BracketInFlow() =>
        new("""[{\[,] *(?:\w+: +)?([^\s"'{}\[\],:][^"'{}\[\],:\n]*[\[{])""", ByLine);

    private static Regex SecondColon() =>
        new("""^[ -]*\w+: +([^\s"'{\[#][^#\n]*: )""", ByLine);
}
