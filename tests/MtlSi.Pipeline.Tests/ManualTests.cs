using System.Text.RegularExpressions;
using MtlSi.Pipeline.Starting.Examples;

namespace MtlSi.Pipeline.Tests;

public partial class ManualTests
{
    private static readonly string Readme = File.ReadAllText(Places.InRepository("README.md"));

    [Fact]
    public void The_readmes_command_gives_intervals_and_a_report_with_no_warning()
    {
        var outcome = Outcome.Of(Places.InRepository(Command().Match(Readme).Groups[1].Value));
        Assert.Equal(["water", "fat", "protein"], outcome.Coefficients.Select(row => row["task"]).Distinct());
        Assert.Contains("<svg", outcome.Text("report.html"));
        Assert.DoesNotContain(outcome.Notices, notice => notice.Severity == Severity.Warning);
    }

    [Fact]
    public void The_readmes_specs_run()
    {
        using var folder = new Scratch();
        folder.Write("children.csv", TableExample.Files()["children.csv"]);
        folder.Write("clinic.csv", File.ReadAllBytes(Places.KnownCase("direct-clinic/clinic.csv")));
        var specs = Yaml().Matches(Readme).Select(match => match.Groups[1].Value).ToList();
        foreach (var spec in specs)
        {
            // A fragment adds to the first spec.
            var whole = spec.StartsWith("version") ? spec : specs[0] + spec;
            Assert.NotEmpty(Outcome.Of(folder.Write("spec.yaml", whole)).Coefficients);
        }
    }

    [Fact]
    public void The_readme_links_every_page() => Assert.All(
        Directory.GetFiles(Places.InRepository("docs"), "*.md"),
        page => Assert.Contains($"](docs/{Path.GetFileName(page)})", Readme));

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var links =
            from page in Directory.GetFiles(Places.InRepository("docs"), "*.md")
                .Append(Places.InRepository("README.md"))
            from link in Link().Matches(File.ReadAllText(page))
            let file = link.Groups[1].Value
            select (Page: page, File: file == ""
                ? page : Path.Combine(Path.GetDirectoryName(page), file), Anchor: link.Groups[2].Value);
        Assert.True(links.Count() > 20);
        Assert.All(links, link =>
        {
            Assert.True(Path.Exists(link.File));
            if (link.Anchor != "")
                Assert.Contains(
                    link.Anchor, File.ReadLines(link.File).Where(line => line.StartsWith('#')).Select(AnchorOf));
        });
    }

    private static string AnchorOf(string heading) =>
        string.Concat(
            heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-')
                .Where(c => char.IsLetterOrDigit(c) || c is '-' or '_'));

    [GeneratedRegex(@"^dotnet run --project src/MtlSi\.Cli -- run (\S+)", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex("```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Yaml();

    [GeneratedRegex(@"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)")]
    private static partial Regex Link();
}
