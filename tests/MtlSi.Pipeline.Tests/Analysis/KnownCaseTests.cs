namespace MtlSi.Pipeline.Tests;

/// <summary>The answers of a separate implementation of the method.</summary>
public class KnownCaseTests
{
    [Theory]
    [InlineData("textbook", "expected.csv", "mle exact lasso naive")]
    [InlineData("textbook", "expected-target-full.csv", "mle exact", "inference.target=full")]
    [InlineData("wine", "expected.csv", "mle exact lasso naive")]
    [InlineData("yeast", "expected.csv", "mle exact lasso naive")]
    [InlineData("yeast", "expected-errors-independent.csv", "mle", "noise.errors=independent")]
    [InlineData("abide", "expected.csv", "mle exact")]
    [InlineData("abide", "expected-errors-robust.csv", "mle exact", "noise.errors=robust", "selection.penalty=2.5")]
    [InlineData("abide-gaps", "expected.csv", "mle exact")]
    [InlineData("mice", "expected.csv", "mle exact")]
    [InlineData("wide", "expected.csv", "mle exact")]
    public void Coefficients_match(string name, string table, string methods, params string[] sets) =>
        Outcome.Of(Case(name, "spec.yaml"), [$"compare=[{methods.Replace(' ', ',')}]", .. sets])
            .AssertIntervals(Case(name, table), "coefficients.csv", methods.Split(' '));

    [Fact]
    public void Contrasts_within_and_between_tasks_match() =>
        Outcome.Of(Case("wide", "spec.yaml"), "compare=[exact]")
            .AssertIntervals(Case("wide", "expected-contrasts.csv"), "contrasts.csv", "mle", "exact");

    [Fact]
    public void Abides_tuning_test_scores_map_and_network_means_match()
    {
        var outcome = Outcome.Of(Case("abide", "spec.yaml"));
        foreach (var table in new[] { "tuning.csv", "performance.csv" })
        {
            var (expected, actual) = (Outcome.Parse(File.ReadAllText(Case("abide", "expected-" + table))), outcome.Table(table));
            Assert.Equal(expected.Length, actual.Length);
            foreach (var (want, got) in expected.Zip(actual))
                Assert.All(want.Cells.Keys.Except(["task"]), column => Assert.Equal(want.Number(column), got.Number(column), 1e-7));
        }

        outcome.AssertEdges(Case("abide", "expected-edges.csv"));
        outcome.AssertIntervals(Case("abide", "expected-networks.csv"), "networks.csv");
        Assert.Contains("<svg", outcome.Text("report.html"));
    }

    [Fact]
    public void The_copied_marker_of_the_mice_is_named() =>
        Assert.Contains(Outcome.Of(Case("mice", "spec.yaml")).Notices,
            notice => notice.Code == "column-copy" && notice.Message.Contains("Mit"));

    private static string Case(string name, string file) => Places.Shared($"cases/{name}/{file}");
}
