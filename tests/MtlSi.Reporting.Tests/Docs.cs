using System.Text.RegularExpressions;

namespace MtlSi.Reporting.Tests;

internal static class Docs
{
    public static string Page(string name) => File.ReadAllText(Places.InRepository($"docs/{name}"));

    /// <summary>The first fenced example in a language.</summary>
    public static string Example(string page, string language) =>
        Regex.Match(Page(page), $"```{language}\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;

    /// <summary>The rows of the tables under a heading, as their cells.</summary>
    public static string[][] Rows(string page, string heading) =>
    [
        .. Page(page).Split($"# {heading}\n")[1].Split("\n#")[0].Split('\n')
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal)).Select(line => line[1..^1].Split('|')),
    ];

    public static string[] Quoted(string text) =>
        [.. Regex.Matches(text, "`([^`]+)`").Select(match => match.Groups[1].Value)];

    /// <summary>The names in the first column of the tables under a heading.</summary>
    public static string[] Names(string page, string heading) =>
        [.. Rows(page, heading).SelectMany(row => Quoted(row[0]))];
}
