namespace MtlSi.Pipeline.Tests;

public sealed class WholeTermTests : IDisposable
{
    private const string Keys = "predictors: age + dose + weight + bmi + noise + site + arm\ntasks: [score, other]";

    private readonly Survey survey = new();

    public void Dispose() => survey.Dispose();

    [Fact]
    public void A_factor_and_a_set_are_found_where_they_matter_and_reach_every_output()
    {
        var run = survey.Run(Keys + "\nlabels: { bmi: BMI }", "report.formats=[html, latex]");
        Assert.Equal(
            ["score site 3 true", "score weight + bmi 2 true", "other site 3 false", "other weight + bmi 2 false"],
            run.Table("terms.csv").Select(row => $"{row["task"]} {row["term"]} {row["df"]} {row["matters"]}"));
        Assert.Contains("Terms that matter as a whole: ", run.Result.Output.Findings);
        foreach (var text in new[] { run.Findings, run.Text("report.html"), run.Text("report.tex") })
        {
            Assert.Contains("site as a whole matters for score", text);
            Assert.Contains("At least one of weight and BMI matters for score", text);
        }

        Assert.Contains("Rao and Scott (1984)", run.Text("report.html"));
        Assert.Contains("\"weight + bmi\"", run.Text("results.json").Replace("\\u002B", "+"));
    }

    [Theory]
    [InlineData("inference.method=direct")]
    [InlineData("inference.method=ols")]
    [InlineData("inference.method=mle", "compare=[]")]
    [InlineData("inference.method=borrow", "version=2")]
    public void The_tests_do_not_depend_on_the_method(params string[] sets) =>
        Assert.Equal(
            survey.Run(Keys).Text("terms.csv"),
            survey.Run(Keys, ["noise.errors=robust", .. sets]).Text("terms.csv"));

    [Fact]
    public void Version_2_gains_no_file() =>
        Assert.DoesNotContain(survey.Run(Keys, "version=2").Result.Output.Files, file => file.Name == "terms.csv");

    [Theory]
    [InlineData("tasks: [score, ill]")]
    [InlineData("tasks: { response: score, by: school }")]
    [InlineData("tasks: [score, ill]\nnoise: { errors: correlated }")]
    public void A_factor_has_the_same_test_kept_as_among_the_predictors(string keys)
    {
        survey.Blank("score", every: 7);
        CsvRow[] OfSite(string lists) =>
            [.. survey.Run($"{lists}\n{keys}").Table("terms.csv").Where(row => row["term"] == "site")];
        var kept = OfSite("predictors: age + dose + arm\nkeep: site");
        var chosen = OfSite("predictors: age + dose + arm + factor(site, D)");
        Assert.Equal(2, kept.Length);
        Assert.All(
            kept.Zip(chosen),
            pair => Assert.Equal(1, pair.First.Number("p_value") / pair.Second.Number("p_value"), 1e-5));
        Assert.All(kept, row => Assert.Equal(("true", ""), (row["kept"], row["p_adjusted"])));
    }
}
