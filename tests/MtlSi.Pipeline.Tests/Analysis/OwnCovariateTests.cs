namespace MtlSi.Pipeline.Tests;

/// <summary>A task's own covariates, and patterns of tasks.</summary>
public sealed class OwnCovariateTests : IDisposable
{
    private const string Plain = "predictors: weight + dose + arm\ninference: { method: ols }\n";

    private readonly Survey survey = new();

    public void Dispose() => survey.Dispose();

    [Theory]
    [InlineData("age", "error")]
    [InlineData("spline(age, 3) + site:school", "error")]
    [InlineData("spline(age, 3) + site", "drop-rows")]
    [InlineData("age + site", "impute")]
    public void Each_task_is_fitted_as_it_would_be_alone(string own, string incomplete)
    {
        survey.Blank("score", every: 5).Blank("age", every: incomplete == "error" ? 10 : 7);
        string[] Fitted(string keys, string task) =>
        [
            .. survey.Run(Plain + keys, $"preprocess.incomplete={incomplete}").Coefficients
                .Where(row => row["task"] == task)
                .Select(row => $"{row["predictor"]} {row.Number("estimate"):G8} {row.Number("upper"):G8}"),
        ];
        var together = $"covariates: noise\ntasks: [age, {{ name: score, covariates: \"{own}\" }}, other]";
        Assert.Equal(3, Fitted(together, "score").Length);
        Assert.Equal(Fitted($"covariates: noise + {own}\ntasks: score", "score"), Fitted(together, "score"));
        Assert.Equal(Fitted("covariates: noise\ntasks: age", "age"), Fitted(together, "age"));
        Assert.Equal(Fitted("covariates: noise\ntasks: other", "other"), Fitted(together, "other"));
    }

    [Fact]
    public void A_task_from_another_source_need_not_have_the_column()
    {
        var cut = survey.Lines.Select(line => $"{line[0]}x,{line[2]},{line[3]},{line[7]},{line[10]}");
        survey.Folder.Write("second.csv", string.Join('\n', cut));
        var run = survey.Run(
            Plain + "tasks: [{ name: score, from: a, covariates: age + site }, { name: other, from: b }]",
            "data={ a: { file: people.csv, id: id }, b: { file: second.csv, id: idx } }");
        var alone = survey.Run(Plain + "covariates: age + site\ntasks: score");
        Assert.Equal(alone.Coefficients[0].Number("estimate"), run.Coefficients[0].Number("estimate"), 1e-10);
    }

    [Theory]
    [InlineData("inference.method=borrow")]
    [InlineData("inference.method=direct")]
    [InlineData("inference.method=mle")]
    [InlineData("preprocess.pca=2")]
    public void The_report_says_which_task_is_adjusted(string setting)
    {
        const string Keys = "predictors: weight + dose + arm\ntasks: [age, { name: score, covariates: age^2 }]";
        var run = survey.Run(Keys, setting, "report.formats=[html]", "evaluate={ cross_validation: true, repeats: 1 }");
        Assert.Contains("Adjusted for age^2 (for score only).", run.Text("report.html"));
        Assert.Equal(2, run.Scores.Count(row => double.IsFinite(row.Number("test_r"))));
    }

    [Fact]
    public void A_task_cannot_adjust_for_its_own_response() => Assert.Contains(
        "'score' is this task's own response", survey.Mistake("tasks: [age, { name: score, covariates: score }]"));

    [Theory]
    [InlineData("tasks: \"*e\"", "age dose noise score", "weight")]
    [InlineData("tasks: [score, \"*ose\", \"?ge\"]\ngroups: { g: [dose, age] }", "score dose age", "weight")]
    [InlineData("tasks: \"*e\"\ncovariates: age", "dose noise score", "weight")]
    [InlineData("tasks: [age*dose]", "age*dose", "weight")]
    [InlineData("tasks: { response: \"il*\", event: \"no\" }", "ill", "weight")]
    public void A_pattern_makes_a_task_of_each_column_with_no_other_role(string keys, string tasks, string predictor)
    {
        survey.Lines[0][Array.IndexOf(survey.Lines[0], "site")] = "region";
        var run = survey.Run($"predictors: {predictor}\n{keys}");
        Assert.Equal(tasks, string.Join(' ', run.Table("overall.csv").Select(row => row["task"])));
    }

    [Theory]
    [InlineData("tasks: [score, test_*]", "spec.yaml:3:16: 'test_*' matches no column")]
    [InlineData("tasks: [\"*ose\", \"?ge\", scoer]", "spec.yaml:3:24: unknown column 'scoer'")]
    [InlineData("tasks: sco*\ngroups: { g: [scoer] }", "unknown task 'scoer'; did you mean 'score'?")]
    public void A_mistake_beside_a_pattern_keeps_its_place(string keys, string message) =>
        Assert.Contains(message, survey.Mistake(keys));
}
