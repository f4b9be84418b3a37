using System.Text.RegularExpressions;

namespace MtlSi.Cli.Tests;

/// <summary>The tutorial, typed into a shell from top to bottom.</summary>
[Trait("Category", "Slow")]
public sealed partial class TutorialTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly string page = File.ReadAllText(Places.InRepository("docs/tutorial.md"));

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void The_commands_run_and_give_what_the_page_says()
    {
        foreach (Match spec in SavedSpec().Matches(page))
            workspace.Scratch.Write(spec.Groups["name"].Value, spec.Groups["yaml"].Value);
        var script = string.Concat(Commands().Matches(page).Select(block => block.Groups[1].Value));
        var path = AppContext.BaseDirectory + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH");
        workspace.Start(Places.Program("sh"), ["-ec", script], ("PATH", path)).Finish().Succeeded();

        var coefficients = Rows("children/coefficients.csv").Where(row => row["task"] == "reading");
        Assert.Equal(Shown("| task | predictor |", 5), coefficients.Select(row => Line(row, "task", "predictor")));
        var pairs = Rows("brains/pairs.csv").Where(row => row["model"] == "joint" && row["discovery"] == "true");
        Assert.Equal(
            Shown("| task | network_a |", 6), pairs.Select(row => Line(row, "task", "network_a", "network_b")));
        var shared = Rows("brains/sharing.csv").First();
        string Rounded(string column) => $"{double.Parse(shared[column]):0.00}";
        Assert.Contains($"correlate at {Rounded("correlation")} ({Rounded("lower")} to {Rounded("upper")})", page);

        Assert.Equal(["reading", "maths", "memory"], Predicted("children"));
        Assert.Equal(["reading", "memory"], Predicted("brains"));
        foreach (var name in new[] { "children", "brains" })
        {
            var verdicts = Rows($"{name}-calibration/summary.csv")
                .ToLookup(row => row["method"], row => row["verdict"]);
            Assert.Contains("pass", verdicts["borrow"]);
            Assert.DoesNotContain("fail", verdicts["borrow"]);
            Assert.Contains("fail", verdicts["naive"]);
        }
    }

    private static string Line(Dictionary<string, string> row, params string[] names)
    {
        string[] numbers = [row["estimate"], row["lower"], row["upper"]];
        var rounded = numbers.Select(one => $"{double.Parse(one):0.00}");
        return string.Join(' ', names.Select(name => row[name]).Concat(rounded));
    }

    [GeneratedRegex(@"Save this as `(?<name>[^`]+)`.*?```yaml\n(?<yaml>.*?)```", RegexOptions.Singleline)]
    private static partial Regex SavedSpec();

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Commands();

    private IEnumerable<string> Shown(string heading, int columns) =>
        page[page.IndexOf(heading, StringComparison.Ordinal)..].Split("\n\n")[0].Split('\n').Skip(2)
            .Select(line => string.Join(' ', line.Split('|', StringSplitOptions.TrimEntries).Skip(1).Take(columns)));

    private IEnumerable<string> Predicted(string name) =>
        Rows($"{name}/performance.csv").Where(row => row["model"] == "blend" && double.Parse(row["r_lower"]) > 0)
            .Select(row => row["task"]);

    private IEnumerable<Dictionary<string, string>> Rows(string file)
    {
        var lines = File.ReadAllLines(workspace.Scratch[$"results/{file}"]).Select(line => line.Split(',')).ToList();
        return lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary());
    }
}
