namespace MtlSi.Pipeline.Tests;

/// <summary>Splines and interactions.</summary>
public sealed class BuiltTermTests : IDisposable
{
    private const string Trial = "keep: arm:dose + spline(age, 4)\npredictors: weight + noise + site\ntasks: score";
    private const string Plain = "inference: { method: ols }\nnoise: { errors: independent }";

    private readonly Survey survey = new();

    public void Dispose() => survey.Dispose();

    [Fact]
    [Trait("Category", "Slow")]
    public void Coefficients_tests_and_curves_are_those_of_R()
    {
        var run = survey.Run(
            $"keep: spline(age, 4):arm\npredictors: site:dose + dose:weight + arm:site\ntasks: score\n{Plain}");
        var curve = run.Table("curves.csv").Where(row => row["at"] == "arm = drug").ToArray();
        var origin = curve.Single(row => row.Number("upper") == row.Number("lower"))["value"];
        var reference = run.Coefficients.Select(row => row["predictor"]).Where(name => name is ['s', .., '=', _])
            .Aggregate("ABCD", (left, name) => left.Replace(name[^1..], ""));
        var expected = RScript.Numbers(survey.Folder, "splines", $"""
            d <- read.csv("people.csv", stringsAsFactors = TRUE)
            d$site <- relevel(d$site, "{reference}")
            d$dose <- d$dose - round(mean(d$dose), 1)
            d$weight <- d$weight - round(mean(d$weight), 1 - floor(log10(sd(d$weight))))
            m <- lm(score ~ ns(age, 4) * arm + site * dose + dose * weight + arm * site, d)
            p <- function(f) anova(update(m, f), m)[2, "Pr(>F)"]
            show(coef(m)[c("dose", "weight", "dose:weight", "ns(age, 4)2", "ns(age, 4)3:armdrug")])
            show(p(~ . - site:dose), p(~ . - ns(age, 4):arm), p(~ . - site - site:dose - arm:site))
            e <- d[c(1, 1), ]; e$arm[] <- "drug"; e$age <- c({origin}, {curve[3]["value"]})
            g <- diff(model.matrix(terms(m), e))
            show(c(g %*% coef(m)) + c(0, -1, 1) * qt(0.975, m$df.residual) * c(sqrt(g %*% vcov(m) %*% t(g))))
            """);

        string[] columns = ["dose", "weight", "dose:weight", "spline(age, 4).2", "spline(age, 4).3:arm=drug"];
        string[] terms = ["site:dose", "spline(age, 4):arm", "site"];
        double[][] found =
        [
            [.. columns.Select(name => run.Coefficients.Single(row => row["predictor"] == name).Number("estimate"))],
            [.. terms.Select(name => run.Table("terms.csv").Single(row => row["term"] == name).Number("p_value"))],
            [curve[3].Number("estimate"), curve[3].Number("lower"), curve[3].Number("upper")],
        ];
        Assert.Equal(
            expected.SelectMany(line => line), found.SelectMany(line => line), (a, b) => Math.Abs((a / b) - 1) < 1e-6);
    }

    [Theory]
    [InlineData("inference.method=borrow")]
    [InlineData("inference.method=direct")]
    [InlineData("inference.method=ols")]
    [InlineData("version=2")]
    [InlineData("preprocess.pca=3")]
    [InlineData("tasks={ response: score, by: school }")]
    public void A_kept_spline_follows_the_true_curve_and_a_kept_interaction_is_found(string setting)
    {
        var run = survey.Run(Trial, setting, "inference.level=0.999");
        var curves = run.Table("curves.csv");
        var origin = curves.First(row => row.Number("upper") == row.Number("lower")).Number("value");
        Assert.Equal(50, origin, 2.0);
        Assert.All(curves, row => Assert.InRange(
            Survey.Curve(row.Number("value")) - Survey.Curve(origin), row.Number("lower"), row.Number("upper")));
        Assert.InRange(curves[0].Number("lower"), 0.5, 3);
        Assert.All(
            run.Coefficients.Where(row => row["predictor"] == "arm=drug:dose").DefaultIfEmpty(),
            row => Assert.InRange(0.5, row.Number("lower"), row.Number("upper")));
        Assert.All(
            run.Table("terms.csv").Where(row => row["kept"] == "true"), row => Assert.Equal("true", row["matters"]));
    }

    [Fact]
    public void The_findings_say_where_a_main_effect_holds_and_name_no_column_of_a_spline()
    {
        var run = survey.Run(
            "predictors: arm:dose + spline(age, 4) + weight\ntasks: score\nlabels: { age: Age, dose: Dose }",
            "report.formats=[html]");
        var findings = run.Findings;
        Assert.Contains("spline(Age, 4) as a whole matters for score", findings);
        Assert.Contains("arm=drug × Dose (vs control) is a discovery", findings);
        Assert.Matches(@"arm, taken with arm × Dose, matters", findings);
        Assert.DoesNotMatch(@"4\)\.\d", findings);
        Assert.Contains("id=\"figure-curves\"", run.Text("report.html"));
        Assert.All(
            run.Coefficients.Where(row => row["predictor"].StartsWith("spline")).DefaultIfEmpty(),
            row => Assert.Equal("false", row["discovery"]));

        findings = survey.Run(Trial).Findings;
        Assert.Matches(@"arm=drug \(vs control, at dose = (9\.9|10|10\.1)\) \(kept\)", findings);
        Assert.Contains("dose (at arm = control) (kept)", findings);
    }

    [Fact]
    public void Under_direct_a_selected_interaction_brings_its_lower_terms_and_an_unselected_one_sets_no_condition()
    {
        var run = survey.Run(
            "predictors: arm:dose + noise:weight\ncovariates: spline(age, 3)\ntasks: score",
            "inference.method=direct", "selection.penalty=4");
        Assert.Equal(
            ["arm=drug", "arm=drug:dose", "dose", "weight"], run.Coefficients.Select(row => row["predictor"]).Order());
        Assert.Contains("dose (at arm = control)", run.Result.Output.Findings);
        Assert.DoesNotContain("weight (at", run.Result.Output.Findings);
    }

    [Theory]
    [InlineData("predictors: arm:dose", "arm=drug arm=drug:dose dose", "lower-terms")]
    [InlineData("predictors: dose:arm + arm:dose + arm + dose", "arm=drug dose dose:arm=drug", "")]
    [InlineData("predictors: arm:w* + arm + weight", "arm=drug arm=drug:weight weight", "")]
    [InlineData("predictors: arm:dose + noise - arm:dose", "noise", "")]
    [InlineData(
        "predictors: factor(arm, drug):log(dose)", "arm=control arm=control:log(dose) log(dose)", "lower-terms")]
    [InlineData("predictors: age + spline(age, df = 2)", "spline(age, 2).1 spline(age, 2).2", "")]
    [InlineData("predictors: age:dose + dose\ncovariates: spline(age, 3)", "age:dose dose", "")]
    [InlineData("predictors: dose + noise\ncovariates: arm:dose", "*dose noise", "lower-terms-kept")]
    [InlineData("predictors: age:bmi:dose", "age age:bmi age:bmi:dose age:dose bmi bmi:dose dose", "lower-terms")]
    public void An_interaction_brings_its_lower_terms(string lists, string columns, string note)
    {
        var run = survey.Run($"{lists}\ntasks: score\n{Plain}");
        var names = run.Coefficients.Select(row => (row["kept"] == "true" ? "*" : "") + row["predictor"]);
        Assert.Equal(columns, string.Join(' ', names.Order(StringComparer.Ordinal)));
        Assert.Equal(note, run.Codes.LastOrDefault(code => code.StartsWith("lower-terms"), ""));
    }

    [Fact]
    public void A_column_whose_name_has_a_colon_stays_that_column()
    {
        survey.Lines[0][Array.IndexOf(survey.Lines[0], "noise")] = "age:dose";
        var run = survey.Run($"predictors: age:dose + weight\ntasks: score\n{Plain}", "version=2");
        Assert.Equal(["weight", "age:dose"], run.Coefficients.Select(row => row["predictor"]));
        Assert.DoesNotContain(run.Result.Output.Files, file => file.Name is "terms.csv" or "curves.csv");
        Assert.Contains(
            survey.Run($"predictors: arm:`age:dose`\ntasks: score\n{Plain}").Coefficients,
            row => row["predictor"] == "arm=drug:age:dose");
    }

    [Fact]
    public void Extreme_values_are_sought_in_the_data_and_not_in_the_columns_built_of_them()
    {
        const string Keys = "covariates: spline(age, 3) + site:dose\npredictors: weight\ntasks: score";
        foreach (var row in Enumerable.Range(1, 9))
            (survey.Lines[row][2], survey.Lines[row][6]) = (row == 1 ? "15" : $"10.{row}", "rare");
        Assert.DoesNotContain("extreme-value", survey.Run(Keys).Codes);
        survey.Lines[20][1] = "5400";
        Assert.Contains(survey.Run(Keys).Notices, notice => notice.Message.Contains("'age' (1 row at 5400"));
    }

    [Fact]
    public void Knots_and_origins_come_from_the_training_rows_alone()
    {
        const string Keys = $"{Trial}\nsplit: {{ train: 0.7, test: 0.3 }}";
        var before = survey.Run(Keys);
        var parts = before.Table("rows.csv");
        foreach (var line in survey.Lines.Skip(1).Where((_, row) => parts[row]["part"] == "test"))
            (line[1], line[2]) = ($"{double.Parse(line[1]) + 9}", $"{double.Parse(line[2]) + 3}");
        var after = survey.Run(Keys);
        Assert.Equal(before.Text("coefficients.csv"), after.Text("coefficients.csv"));
        Assert.NotEqual(before.Text("performance.csv"), after.Text("performance.csv"));
    }

    [Theory]
    [InlineData("predictors: spline(age)", "spec.yaml:3:13: spline takes a column and 2 to 20 degrees of freedom")]
    [InlineData("predictors: spline(site, 3)", "spline(site, 3) needs numbers, and 'site' is a factor")]
    [InlineData("predictors: spline(round(bmi / 3), 4)", "needs more than 4 different values")]
    [InlineData("predictors: spline(age, 3)\nkeep: age", "holds 'age' itself, which is also under 'keep'")]
    [InlineData("predictors: spline(age, 3) + spline(age, 4)", "'age' has two splines")]
    [InlineData("predictors: ns(age, 3)", "did you mean 'spline'?")]
    [InlineData("predictors: age:dos", "spec.yaml:3:17: unknown column 'dos'; did you mean 'dose'?")]
    [InlineData("predictors: age:age", "has one variable twice")]
    [InlineData("predictors: \"age:\"", "a : has no term on one side")]
    [InlineData("predictors: age:dose:bmi:noise", "at most 3 parts")]
    [InlineData("predictors: age:score", "'score' is a response")]
    public void A_mistake_is_named(string lists, string message) =>
        Assert.Contains(message, survey.Mistake($"{lists}\ntasks: score"));
}
