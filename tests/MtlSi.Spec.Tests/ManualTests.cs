namespace MtlSi.Spec.Tests;

public class ManualTests
{
    private static readonly string Manual = File.ReadAllText(Places.InRepository("docs/spec.md"));

    [Fact]
    public void Every_example_reads_and_its_expressions_evaluate()
    {
        var table = Table.Of(
            "reading", "memory", "digit span", "reaction_time", "score", "age", "sex", "scans", "Left-vessel");
        table["dyslexia"] = new[] { "diagnosed" };
        table["site"] = new[] { "pilot" };
        var examples = Manual.Split("```yaml\n")[1..].Select(block => block.Split("```")[0]).ToList();
        Assert.NotEmpty(examples);
        Assert.All(examples, example =>
        {
            var missing = new[] { "version: 1", "data: d.csv", "tasks: [reading]" }.Where(line =>
                !example.Contains(line.Split(' ')[0]));
            var spec = Specs.Read(string.Join('\n', [.. missing, example]));
            var (settings, mistakes) = (spec.Settings, new Mistakes(spec));
            settings.Where?.Bind(table, mistakes, "where")?.Decide(table);
            Array.ForEach(settings.Tasks, task => task.Response.Bind(table, mistakes, "tasks")?.Evaluate(table));
            settings.Predictors?.Bind(table, mistakes, "predictors");
            settings.Covariates?.Bind(table, mistakes, "covariates");
            mistakes.ThrowIfAny();
            Assert.NotEmpty(settings.Selection.Penalty.Values(new(100, 50, 2)));
        });
    }

    [Fact]
    public void Every_function_is_listed() =>
        Assert.All(Functions.Names, name => Assert.Matches($"`{name}[`(]", Manual));
}
