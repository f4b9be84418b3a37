namespace MtlSi.Pipeline.Tests;

/// <summary>The answers of a separate implementation of the method.</summary>
public class KnownCaseTests
{
    [Theory]
    [InlineData("textbook/spec.yaml", "expected.csv", "mle exact lasso naive")]
    [InlineData("textbook/spec.yaml", "expected-target-full.csv", "mle exact", "inference.target=full")]
    [InlineData("wide/spec.yaml", "expected.csv", "mle exact")]
    [InlineData("direct-clinic/spec-version-1.yaml", "expected-version-1.csv", "mle")]
    [InlineData("direct-clinic/spec.yaml", "expected.csv", "direct")]
    [InlineData("direct-meats/spec.yaml", "expected.csv", "direct")]
    [InlineData("borrow-clinic/spec.yaml", "expected.csv", "borrow")]
    [InlineData("borrow-meats/spec.yaml", "expected.csv", "borrow")]
    public void Coefficients_match(string spec, string table, string methods, params string[] sets) =>
        AssertCoefficients(Places.KnownCase(spec), table, methods.Split(' '), sets);

    [Theory]
    [InlineData("wine", "expected.csv", "mle exact lasso naive")]
    [InlineData("yeast", "expected.csv", "mle exact lasso naive")]
    [InlineData("yeast", "expected-errors-independent.csv", "mle", "noise.errors=independent")]
    [InlineData("abide", "expected.csv", "mle exact")]
    [InlineData("abide", "expected-errors-robust.csv", "mle exact", "noise.errors=robust", "selection.penalty=2.5")]
    [InlineData("abide-gaps", "expected.csv", "mle exact")]
    [InlineData("mice", "expected.csv", "mle exact")]
    [InlineData("direct-abide", "expected.csv", "direct")]
    [InlineData("direct-students", "expected.csv", "direct")]
    [InlineData("direct-mice", "expected.csv", "direct")]
    [InlineData("direct-yeast", "expected.csv", "direct")]
    [InlineData("direct-yeast", "expected-full-correlated.csv", "direct", "inference.target=full",
        "noise.errors=correlated")]
    [InlineData("borrow-abide", "expected.csv", "borrow")]
    [InlineData("borrow-students", "expected.csv", "borrow")]
    [InlineData("borrow-yeast", "expected.csv", "borrow")]
    [Trait("Category", "Slow")]
    public void Coefficients_match_on_real_data(string name, string table, string methods, params string[] sets) =>
        AssertCoefficients(RealCase(name, "spec.yaml"), table, methods.Split(' '), sets);

    [Fact]
    public void Contrasts_within_and_between_tasks_match() =>
        Outcome.Of(Places.KnownCase("wide/spec.yaml"), "compare=[exact]")
            .AssertIntervals(Places.KnownCase("wide/expected-contrasts.csv"), "contrasts.csv", "mle", "exact");

    [Theory]
    [InlineData("direct")]
    [InlineData("borrow")]
    public void The_clinics_contrasts_match(string method) => Outcome.Of(Places.KnownCase($"{method}-clinic/spec.yaml"))
        .AssertIntervals(Places.KnownCase($"{method}-clinic/expected-contrasts.csv"), "contrasts.csv", method);

    [Theory]
    [InlineData("meats", "Tecator")]
    [InlineData("students", "students")]
    [InlineData("abide", "ABIDE")]
    [InlineData("yeast", "yeast")]
    [Trait("Category", "Slow")]
    public void The_manual_has_borrows_discoveries_beside_those_of_least_squares(string name, string label)
    {
        var run = Outcome.Of(RealCase($"borrow-{name}", "spec.yaml"), "evaluate.cross_validation=false");
        var results = System.Text.Json.Nodes.JsonNode.Parse(run.Text("results.json"))!;
        var tests = results["predictors"]!.AsArray().Count * results["tasks"]!.AsArray().Count;
        var pValues = run.Coefficients.Select(row => row.Number("ols_p_value")).Order().ToList();
        var plain = Enumerable.Range(1, pValues.Count).Last(rank => pValues[rank - 1] <= 0.05 * rank / tests);
        var found = run.Coefficients.Count(row => row["discovery"] == "true");
        Assert.Matches(
            $@"\| {label}[^|]*\| {tests:N0} \| {found} \| {plain} \|",
            File.ReadAllText(Places.InRepository("docs/borrow.md")));
    }

    [Fact]
    public void Network_means_under_direct_match() => Outcome.Of(RealCase("direct-abide", "spec.yaml"))
        .AssertIntervals(RealCase("direct-abide", "expected-networks.csv"), "networks.csv");

    [Fact]
    public void Abides_tuning_test_scores_map_and_network_means_match()
    {
        var outcome = Outcome.Of(RealCase("abide", "spec.yaml"));
        foreach (var table in new[] { "tuning.csv", "performance.csv" })
        {
            var expected = Outcome.Parse(File.ReadAllText(RealCase("abide", "expected-" + table)));
            var actual = outcome.Table(table);
            Assert.Equal(expected.Length, actual.Length);
            foreach (var (want, got) in expected.Zip(actual))
                Assert.All(
                    want.Cells.Keys.Except(["task"]),
                    column => Assert.Equal(want.Number(column), got.Number(column), 1e-7));
        }

        outcome.AssertEdges(RealCase("abide", "expected-edges.csv"));
        outcome.AssertIntervals(RealCase("abide", "expected-networks.csv"), "networks.csv");
        Assert.Contains("<svg", outcome.Text("report.html"));
    }

    [Fact]
    public void The_copied_marker_of_the_mice_is_named() =>
        Assert.Contains(Outcome.Of(RealCase("mice", "spec.yaml")).Notices,
            notice => notice.Code == "column-copy" && notice.Message.Contains("Mit"));

    private static void AssertCoefficients(string spec, string table, string[] methods, string[] sets)
    {
        var expected = Path.Combine(Path.GetDirectoryName(spec), table);
        var outcome = Outcome.Of(spec, [$"compare=[{string.Join(',', methods.Except(["borrow"]))}]", .. sets]);
        outcome.AssertIntervals(expected, "coefficients.csv", methods);
    }

    private static string RealCase(string name, string file) => Places.Shared($"cases/{name}/{file}");
}
