using MtlSi.Numerics;

namespace MtlSi.Pipeline.Tests;

public sealed class WeightTests : IDisposable
{
    private const string Weighted = "weights=w";
    private const string Ols = "inference.method=ols";

    private static readonly string[] Limits = ["estimate", "lower", "upper", "p_value"];

    private readonly Scratch folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("y", "svyglm(y ~ RHS, design)")]
    [InlineData("ill", "svyglm(ill ~ RHS, design, family = quasibinomial())")]
    [InlineData("{ name: count, family: poisson }", "svyglm(count ~ RHS, design, family = quasipoisson())")]
    [InlineData("{ name: grade, family: ordinal }", "svyolr(factor(grade) ~ RHS, design)")]
    [InlineData("{ name: ill, family: survival, time: days }", "svycoxph(Surv(days, ill) ~ RHS, design)")]
    [Trait("Category", "Slow")]
    public void Estimates_and_errors_are_those_of_rs_survey(string task, string fit)
    {
        Write(Survey(3000));
        var expected = RScript.Numbers(folder, "survey", $"""
            design <- svydesign(~psu, weights = ~w, data = read.csv("d.csv"))
            fit <- {fit.Replace("RHS", "treated + x1 + x2 + x3 + age")}
            show(coef(fit)[c("treated", "x1", "x2", "x3")])
            show(sqrt(diag(vcov(fit)))[c("treated", "x1", "x2", "x3")])
            """);
        var rows = Run(Weighted, Ols, $"tasks=[{task}]", "noise.cluster=psu").Coefficients;
        Assert.Equal(4, rows.Length);

        // Firth's correction and the jackknife are both of the order of one over the effective rows.
        foreach (var (row, estimate, error) in rows.Zip(expected[0], expected[1]))
        {
            Assert.Equal(estimate, row.Number("estimate"), (task == "y" ? 1e-9 : 0.1) * error);
            Assert.InRange(row.Number("ols_std_error") / error, 0.98, 1.05);
        }

        var unweighted = Run(Ols, $"tasks=[{task}]", "noise.cluster=psu").Coefficients[1];
        Assert.InRange(Math.Abs(unweighted.Number("estimate") - expected[0][1]) / expected[1][1], 2, 100);
    }

    [Theory]
    [InlineData("preprocess.scale=false")]
    [InlineData("covariates=age + factor(psu)")]
    [InlineData("preprocess={ pca: 2, scale: true }")]
    [InlineData("preprocess.pca=2", "covariates=age + factor(psu)")]
    public void A_whole_weight_fits_and_predicts_as_that_many_copies_of_the_row(params string[] sets)
    {
        var rows = Survey(720);
        foreach (var row in rows)
            row["w"] = Math.Ceiling(row["w"]);

        // Copies would count as more evidence, and so lower a penalty.
        string[] all = [Ols, "evaluate.predictor=selected", "tasks=[y]", "split={ column: part }", .. sets];
        Write(rows);
        var weighted = Run([Weighted, .. all]);
        Write([.. rows.SelectMany(row => Enumerable.Repeat(row, (int)row["w"]))]);
        var copied = Run(all);

        // Scaling divides by the rows less one, which copies change.
        var tolerance = sets[0].Contains("scale: true") ? 1e-3 : 1e-8;
        Assert.Equal(copied.Coefficients.Length, weighted.Coefficients.Length);
        foreach (var (copy, row) in copied.Coefficients.Zip(weighted.Coefficients))
            Assert.Equal(1, row.Number("estimate") / copy.Number("estimate"), tolerance);
        foreach (var score in new[] { "test_mse", "test_r" })
            Assert.Equal(Score(copied, score), Score(weighted, score), 1e-8);
    }

    [Fact]
    public void The_auc_counts_each_pair_by_both_weights()
    {
        var rows = Survey(400);
        Write(rows);
        var run = Run(
            Weighted, Ols, "tasks=[ill]", "split={ column: part }", "predictors=x1", "covariates=null", "keep=null");
        var test = rows.Where(row => row["id"] % 4 == 0).ToList();
        var pairs = (from sick in test
                     from well in test
                     where sick["ill"] > well["ill"]
                     select (Weight: sick["w"] * well["w"], IsRight: sick["x1"] > well["x1"])).ToList();
        var expected = pairs.Where(pair => pair.IsRight).Sum(pair => pair.Weight) / pairs.Sum(pair => pair.Weight);
        Assert.Equal(expected, Score(run, "auc"), 1e-12);
    }

    [Theory]
    [InlineData("borrow")]
    [InlineData("direct")]
    public void Their_scale_changes_nothing_and_equal_ones_are_none(string method)
    {
        Write(Survey(400));
        string[] sets = [$"inference.method={method}", "noise.cluster=psu", "evaluate={ folds: 3, repeats: 1 }"];
        var plain = Run([Weighted, .. sets]);
        AssertSame(plain, Run(["weights=w * 1e12", .. sets]));
        var none = Run(sets);
        Assert.NotEqual(none.Text("coefficients.csv"), plain.Text("coefficients.csv"));
        if (method == "borrow")
            AssertSame(none, Run(["weights=7 + 0 * w", .. sets]));
    }

    [Fact]
    public void The_effective_rows_are_reported_and_the_column_is_no_predictor()
    {
        var rows = Survey(300);
        Write(rows);
        var run = Run(Weighted, "tasks=[y]", "predictors=-id - psu - part - ill - count - grade - days");
        var effective = Math.Pow(rows.Sum(row => row["w"]), 2) / rows.Sum(row => row["w"] * row["w"]);
        var results = System.Text.Json.Nodes.JsonNode.Parse(run.Text("results.json"))!;
        Assert.Equal(effective, (double)results["tasks"]![0]!["effective_rows"]!, 1e-9);
        Assert.Equal(["x1", "x2", "x3"], results["predictors"]!.AsArray().Select(name => (string)name!));
        Assert.Contains($"worth {effective:N0} of equal", run.Notices.Single(one => one.Code == "weighted").Message);
        Assert.Contains("weighted by w", run.Text("report.html"));
    }

    [Theory]
    [InlineData(-2, "is -2")]
    [InlineData(double.NaN, "is missing")]
    public void A_negative_or_missing_weight_is_an_error_that_names_the_row(double weight, string words)
    {
        var rows = Survey(100);
        rows[41]["w"] = weight;
        Write(rows);
        var message = Assert.Throws<InputException>(() => Run(Weighted)).Message;
        Assert.Contains(words, message);
        Assert.Matches(@"d\.csv(:| line |, line )43", message);
        Assert.NotEmpty(Run(Weighted, "where=id != 41", "tasks=[y]").Coefficients);
    }

    [Fact]
    public void Units_that_are_numbered_within_strata_are_clusters_of_both_columns()
    {
        var rows = Survey(300);
        foreach (var row in rows)
            (row["stratum"], row["unit"]) = (Math.Floor(row["psu"] / 2), row["psu"] % 2);
        Write(rows);
        const string Nested = "noise.cluster=stratum:unit";
        AssertSame(Run(Weighted, "noise.cluster=psu", "tasks=[y]"), Run(Weighted, Nested, "tasks=[y]"));
        Assert.Contains("'unt'", Assert.Throws<InputException>(() => Run("noise.cluster=stratum:unt")).Message);
        rows[7]["unit"] = double.NaN;
        Write(rows);
        Assert.Contains("'unit' is missing", Assert.Throws<InputException>(() => Run(Nested)).Message);
    }

    [Fact]
    public void Rows_of_weight_zero_are_dropped_and_counted()
    {
        Write(Survey(300));
        var run = Run("weights=w * (id >= 20)", "tasks=[y]");
        AssertSame(Run(Weighted, "where=id >= 20", "tasks=[y]"), run);
        Assert.Contains("20 of 300 rows", run.Notices.Single(one => one.Code == "weight-zero").Message);
    }

    [Theory]
    [InlineData("the method mle cannot take weights", "inference.method=mle", "keep=null", "tasks=[y]")]
    [InlineData("the method naive cannot take weights", "compare=[naive]", "tasks=[y]")]
    [InlineData("'weights' need errors: robust", "noise.errors=correlated")]
    [InlineData("did you mean 'age'", "weights=agee")]
    public void What_cannot_take_them_is_refused_by_name(string words, params string[] sets)
    {
        Write(Survey(100));
        Assert.Contains(words, Assert.Throws<InputException>(() => Run([Weighted, .. sets])).Message);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_manuals_spec_of_nhanes_gives_the_odds_ratio_of_rs_survey()
    {
        var expected = RScript.Numbers(folder, "survey", """
            data(nhanes)
            write.csv(nhanes, "nhanes.csv", row.names = FALSE)
            design <- svydesign(~I(10 * SDMVSTRA + SDMVPSU), weights = ~WTMEC2YR, data = nhanes)
            fit <- svyglm(HI_CHOL ~ factor(RIAGENDR) + factor(race) + agecat, design, family = quasibinomial())
            show(coef(fit)[2], SE(fit)[2])
            """)[0];
        var manual = File.ReadAllText(Places.InRepository("docs/weights.md"));
        var run = Outcome.Of(folder.Write("nhanes.yaml", manual.Split("```yaml\n")[1].Split("```")[0]));
        var row = run.Coefficients.Single(row => row["kept"] == "true");
        Assert.Equal(expected[0], row.Number("estimate"), 0.02 * expected[1]);
        Assert.InRange(row.Number("ols_std_error") / expected[1], 1, 1.3);
    }

    // The slope on x1 is larger where the weight is, so an unweighted fit is about another population.
    private static List<Dictionary<string, double>> Survey(int count)
    {
        var random = new KeyedRandom(6);
        Dictionary<string, double> Row(int id)
        {
            double Next() => Math.Round(random.NextNormal(), 4);
            double Uniform() => Normal.Cdf(random.NextNormal());
            var (x1, x2, x3, age, isHeavy, treated) = (Next(), Next(), Next(), Next(), Next() > 0.5, id % 2);
            var eta = (x1 * (isHeavy ? 0.8 : 0)) + (0.5 * x2) + (0.3 * treated) + (0.2 * age);
            var latent = eta + Math.Log((1 / Uniform()) - 1);
            return new()
            {
                ["id"] = id,
                ["psu"] = id / 6,
                ["w"] = Math.Round((isHeavy ? 3 : 0.5) + Uniform(), 3),
                ["x1"] = x1,
                ["x2"] = x2,
                ["x3"] = x3 + (0.5 * x1),
                ["age"] = age,
                ["treated"] = treated,
                ["y"] = eta + Next(),
                ["ill"] = latent > 0.5 ? 1 : 0,
                ["count"] = ResponseFamily.Poisson.Simulate(Math.Exp(eta / 2), 0, Next()),
                ["grade"] = Math.Clamp(Math.Floor(latent), -2, 2),
                ["days"] = Math.Ceiling(-300 * Math.Log(Uniform()) / Math.Exp(eta)),
            };
        }

        return [.. Enumerable.Range(0, count).Select(Row)];
    }

    private static double Score(Outcome run, string column) => run.Table("performance.csv")[0].Number(column);

    private static void AssertSame(Outcome expected, Outcome found)
    {
        Assert.Equal(expected.Coefficients.Length, found.Coefficients.Length);
        foreach (var (was, now) in expected.Coefficients.Zip(found.Coefficients))
            Assert.All(Limits, column => Assert.Equal(was.Number(column), now.Number(column), 1e-6));
        foreach (var (was, now) in expected.Table("overall.csv").Zip(found.Table("overall.csv")))
            Assert.Equal(was.Number("p_combined"), now.Number("p_combined"), 1e-6);
    }

    private void Write(List<Dictionary<string, double>> rows)
    {
        static string Cell(double value) => double.IsNaN(value) ? "" : $"{value:R}";
        var lines = rows.Select(row =>
            $"{string.Join(',', row.Values.Select(Cell))},{(row["id"] % 4 == 0 ? "test" : "train")}");
        folder.Write("d.csv", string.Join('\n', lines.Prepend($"{string.Join(',', rows[0].Keys)},part")));
    }

    private Outcome Run(params string[] sets) => Outcome.Of(
        folder.Write("spec.yaml", """
            version: 3
            data: d.csv
            predictors: x*
            keep: treated
            covariates: age
            tasks:
              - y
              - ill
              - { name: count, family: poisson }
              - { name: grade, family: ordinal }
              - { name: death, family: survival, response: ill, time: days }
            evaluate: { cross_validation: false }
            """),
        sets);
}
