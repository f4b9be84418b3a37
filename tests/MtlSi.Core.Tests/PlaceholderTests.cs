using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MtlSi.Core.Tests;

/// <summary>
/// A string that lacks its dollar sign shows the user a variable's name, and the compiler does not mind.
/// </summary>
public partial class PlaceholderTests
{
    /// <summary>What users write in a pattern of files.</summary>
    private const string SubjectMark = "{id}";

    [Fact]
    public void No_string_in_the_source_has_an_unfilled_placeholder()
    {
        var files = Directory.GetFiles(Places.InRepository("src"), "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Places.Repository, path))
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Contains("obj"))
            .ToList();
        Assert.NotEmpty(files);
        var found = files
            .SelectMany(path =>
                Unfilled(File.ReadAllText(Places.InRepository(path))).Select(place => $"{path}:{place}"))
            .ToList();
        Assert.True(found.Count == 0, string.Join('\n', found));
    }

    [Theory]
    [InlineData("""  $"{a} is wrong" + "; write [\"{word}\"]"  """, "{word}")]
    [InlineData("""  @"row {row.Number + 1}"  """, "{row.Number + 1}")]
    [InlineData("""  "{share:0.#}%"u8  """, "{share:0.#}")]
    [InlineData("""  "{Count(n, \"row\")} left"  """, "{Count(n, \"row\")}")]
    [InlineData("""  $"{(many ? "{count} rows" : "a row")}"  """, "{count}")]
    [InlineData(""""  $$"""{{filled}} and {word}"""  """", "{word}")]
    [InlineData("""  $"{word}" + "scans/{id}.tsv" + "split: { train: 0.8 }" /* "{word}" */  """, null)]
    [InlineData("""  @"\begin{tabular}{ll} \p{L}{2}"  """, null)]
    public void Placeholders_are_told_from_other_braces(string expression, string? placeholder) =>
        Assert.Equal(placeholder is null ? [] : [$"1: {placeholder}"], Unfilled($"var text = {expression};"));

    private static IEnumerable<string> Unfilled(string source) =>
        from token in CSharpSyntaxTree.ParseText(source).GetRoot().DescendantTokens()
        where IsText(token)
        from braces in Braces().Matches(token.ValueText)
        where braces.Value != SubjectMark && WouldInterpolate(braces.Value)
        select $"{token.GetLocation().GetLineSpan().StartLinePosition.Line + 1}: {braces.Value}";

    private static bool IsText(SyntaxToken token) => token.IsKind(SyntaxKind.InterpolatedStringTextToken)
        || token.Parent.Kind() is SyntaxKind.StringLiteralExpression or SyntaxKind.Utf8StringLiteralExpression;

    private static bool WouldInterpolate(string braces) =>
        !SyntaxFactory.ParseExpression($"$\"{braces}\"").ContainsDiagnostics;

    /// <summary>
    /// Braces that open on a name or a bracket, and are no argument of a LaTeX command or a regex's class.
    /// </summary>
    [GeneratedRegex(@"(?<!\\[A-Za-z]+\*?(\[[^\]]*\]|\{[^{}]*\})*\{?)\{[A-Za-z_(][^{}\n]*\}")]
    private static partial Regex Braces();
}
