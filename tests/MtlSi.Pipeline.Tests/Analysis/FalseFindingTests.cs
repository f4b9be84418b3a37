using System.Text.RegularExpressions;
using MtlSi.Numerics;

namespace MtlSi.Pipeline.Tests;

/// <summary>Ordinary data on which a finding, or the sentence about it, could claim too much.</summary>
public class FalseFindingTests
{
    [Fact]
    public void An_empty_cell_is_named_and_is_no_evidence()
    {
        var run = Fault("zero-cell-odds-ratio");
        Assert.Equal(0.39, Assert.Single(run.Coefficients).Number("p_value"), 0.01);
        Assert.Contains("has no event in the 20 rows in which 'exposed' is 1", Warning(run, "empty-cell").Message);
        Assert.Contains("rests on an empty cell", run.Findings);
    }

    [Theory]
    [InlineData("keep=factor(exposed, 0)", "has no event in the 20 rows in which 'exposed' is '1'")]
    [InlineData("keep=factor(exposed, 1)", "has no event in the 20 rows in which 'exposed' is '1'")]
    [InlineData("tasks=[{ name: ill, event: 0 }]", "has only events in the 20 rows")]
    [InlineData("tasks=[{ name: ill, family: gaussian }]", "is always 0 in the 20 rows")]
    public void So_is_that_of_a_level_or_its_reference_in_any_family(string set, string words) =>
        Assert.Contains(words, Warning(Fault("zero-cell-odds-ratio", set), "empty-cell").Message);

    [Fact]
    public void Noise_with_rare_indicators_gives_no_discovery() =>
        Assert.All(Fault("zero-cell-false-discovery").Coefficients, row => Assert.False(bool.Parse(row["discovery"])));

    [Fact]
    public void A_level_is_said_to_be_against_all_that_it_is_pooled_with()
    {
        var run = Fault("pooled-reference");
        Assert.Contains("dose=low (vs placebo and high) is a discovery", run.Findings);
        Assert.Contains("y[dose=low] against 'placebo' and 'high'", Warning(run, "pooled-reference").Message);
        var compared = Fault("pooled-reference", "compare=[ols]");
        Assert.Contains("dose=low (vs placebo and unselected levels)", compared.Findings);
    }

    [Theory]
    [InlineData("inference.target=full")]
    [InlineData("inference.method=ols")]
    [InlineData("predictors=x*", "keep=factor(dose, placebo)")]
    public void With_every_level_in_the_model_it_is_against_the_reference_alone(params string[] sets)
    {
        var run = Fault("pooled-reference", sets);
        Assert.Contains("dose=low (vs placebo) ", run.Findings);
        Assert.DoesNotContain("pooled-reference", run.Codes);
    }

    [Fact]
    public void A_confounded_exposure_is_doubted_and_the_remedy_works()
    {
        var run = Fault("kept-confounded");
        Assert.Contains("inference.target: full", Warning(run, "kept-confounded").Message);
        Assert.Contains("predictors that were not selected may account for this", run.Findings);

        var full = Fault("kept-confounded", "inference.target=full");
        Assert.DoesNotContain("kept-confounded", full.Codes);
        var kept = full.Coefficients.Where(row => bool.Parse(row["kept"])).ToList();
        Assert.Equal(3, kept.Count(row => row.Number("lower") < 0 && row.Number("upper") > 0));
    }

    [Fact]
    public void Overdispersion_voids_the_main_method_alone_and_a_comparison_names_the_errors()
    {
        const string Void = "Do not rely on these findings";
        Assert.Contains(Void, Fault("ols-overdispersed", "evaluate.cross_validation=false").Findings);

        var run = Fault("ols-overdispersed", "inference.method=direct", "compare=[ols]", "evaluate.repeats=1");
        Assert.StartsWith("Under ols:", Warning(run, "overdispersed").Message);
        Assert.DoesNotContain(Void, run.Findings);
        Assert.Contains("robust under direct and model-based under ols", run.Findings);
        Assert.Equal(["robust", "correlated"], run.Table("comparisons.csv").Select(row => row["errors"]).Distinct());
    }

    [Fact]
    public void One_strong_predictor_is_evidence()
    {
        var run = Fault("no-evidence-but-predicted");
        var overall = Assert.Single(run.Table("overall.csv"));
        Assert.InRange(overall.Number("p_value"), 0.3, 0.7);
        Assert.InRange(overall.Number("p_adjusted"), 0, 1e-6);
        Assert.Contains("y is predicted.", run.Findings);
    }

    [Fact]
    public void A_pca_of_mixed_units_suggests_scaling_which_finds_the_effect()
    {
        var run = Fault("pca-mixed-units");
        Assert.Matches("10 of 20 columns.*thickness.*preprocess.scale", Warning(run, "pca-mixed-units").Message);
        Assert.Contains("no evidence that y is predicted by the 5 components", run.Findings);

        var scaled = Fault("pca-mixed-units", "preprocess.scale=true");
        Assert.DoesNotContain("pca-mixed-units", scaled.Codes);
        Assert.Contains("y is predicted by the 5 components.", scaled.Findings);
    }

    [Theory]
    [InlineData("outlier-covariate-cv", "'income' (1 row at 1E+09")]
    [InlineData("count-outlier-discovery", "task 'c' (1 row at 1E+09")]
    public void An_extreme_cell_is_named_by_row_and_column_and_voids_the_findings(string fault, string words)
    {
        var run = Fault(fault);
        Assert.Contains(words, Warning(run, "extreme-value").Message);
        Assert.Equal(["row 8"], Warning(run, "extreme-value").Subjects);
        Assert.Equal(["row 8"], Warning(run, "one-row-score").Subjects);
        Assert.Matches("Do not rely on these findings.*one row decides the score", run.Findings);
    }

    [Fact]
    public void The_discovery_that_one_count_made_is_named() => Assert.Equal(
        new("c", "x2"), Assert.Single(Warning(Fault("count-outlier-discovery"), "one-row-finding").Coefficients));

    [Theory]
    [InlineData(7, 7, "one-row-finding", "version=1", "split=none", "selection.penalty=1")]
    [InlineData(7, 7, "one-row-finding", "inference.method=ols")]
    [InlineData(1e6, 0, "extreme-predictor")]
    [InlineData(1e6, 0, "extreme-predictor", "preprocess.pca=2")]
    [InlineData(0, 40, "one-row-score", "version=1", "split={ column: part }")]
    public void One_row_is_named_under_any_method(double x, double y, string code, params string[] sets)
    {
        string Row(int i, double[] values) => i == 0
            ? $"s0,test,{x},0,0,{y}"
            : $"s{i},{(i < 30 ? "test" : i < 40 ? "validation" : "train")},{string.Join(',', values)}";
        var run = OnNoise("id,part,x1,x2,x3,y", 100, 4, Row, ["data={ d: { file: d.csv, id: id } }", .. sets]);
        Assert.Equal(["s0"], Warning(run, code).Subjects);
        Assert.DoesNotContain("s0", run.Text("results.json"));
        if (code == "extreme-predictor")
            Assert.Contains("'x1'", Warning(run, code).Message);
    }

    [Fact]
    public void A_ratio_that_cannot_be_read_for_one_unit_is_given_for_one_sd()
    {
        var run = Fault("odds-ratio-units");
        var volume = Outcome.Parse(File.ReadAllText(Places.KnownCase("faults/odds-ratio-units/data.csv")))
            .Select(row => row.Number("volume"));
        var sd = MathNet.Numerics.Statistics.Statistics.StandardDeviation(volume);
        var ratio = Math.Exp(sd * run.Coefficients.Single(row => row["predictor"] == "volume").Number("estimate"));
        Assert.Contains($"volume is a discovery, per SD of {sd:N0}: odds ratio {ratio:F2} (", run.Findings);
        Assert.DoesNotMatch(@"∞|1\.0000", run.Findings + run.Text("figures/intervals.svg"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void The_scores_of_a_rare_outcome_are_finite_or_empty(int events)
    {
        var run = OnNoise("x1,x2,y", 200, 2, (i, x) => $"{x[0]},{x[1]},{(i < events ? 1 : 0)}", "evaluate.folds=2");
        Assert.DoesNotContain("Inf", run.Text("performance.csv"));
        Assert.Equal(events == 1, double.IsNaN(run.Table("performance.csv")[0].Number("test_mse")));
        Assert.Equal(events == 1, run.Codes.Contains("score-undefined"));
        Assert.DoesNotContain("Inf", Fault("rare-outcome-inf-mse").Text("performance.csv"));
    }

    [Fact]
    public void Ols_that_passes_its_size_check_loses_no_fold()
    {
        var header = string.Concat(Enumerable.Range(0, 44).Select(j => $"x{j},")) + "y";
        var run = OnNoise(header, 60, 45, (_, values) => string.Join(',', values), "inference.method=ols");
        Assert.DoesNotContain("folds-lost", run.Codes);
        Assert.Equal(60, run.Table("performance.csv")[0].Number("test_rows"));
    }

    [Theory]
    [InlineData("direct", true)]
    [InlineData("mle", false)]
    public void The_v_of_grouped_is_said_to_be_idle_where_nothing_is_randomized(string method, bool isIdle)
    {
        var run = new SmallStudy().Run(
            $"inference.method={method}", "groups={ one: [a], two: [b, c] }", "compare=['grouped(v = 5)']");
        Assert.Equal(isIdle, run.Codes.Contains("argument-ignored"));
    }

    [Fact]
    public void A_run_says_that_it_took_the_many_task_search_and_a_key_turns_that_off()
    {
        const int Predictors = 90, Tasks = 8;
        string[] tasks = [.. Enumerable.Range(0, Tasks).Select(k => $"y{k}")];
        var header = string.Join(',', Enumerable.Range(0, Predictors).Select(j => $"x{j}").Concat(tasks));
        string Row(int i, double[] z) => string.Join(
            ',', z.Select((own, j) => j < Predictors ? own + (0.4 * z[j + 1]) : own + (0.1 * (z[0] + z[9]))));
        Outcome Run(string search) => OnNoise(
            header, 2500, Predictors + Tasks, Row, $"tasks=[{string.Join(", ", tasks)}]", "predictors=x* - x89",
            "evaluate.cross_validation=false", $"inference.search={search}");

        var (auto, plain) = (Run("auto"), Run("plain"));
        Assert.Contains("many-task-search", auto.Codes);
        Assert.Matches(@"""many_task_search"": *\[\s*""direct""", auto.Text("results.json"));
        Assert.Contains("approximate search for many tasks", auto.Text("report.html"));
        Assert.DoesNotContain("many-task-search", plain.Codes);
        Assert.Matches(@"""many_task_search"": *\[\s*\]", plain.Text("results.json"));
        Assert.NotEqual(auto.Text("coefficients.csv"), plain.Text("coefficients.csv"));
    }

    private static Outcome Fault(string name, params string[] sets) =>
        Outcome.Of(Places.KnownCase($"faults/{name}/spec.yaml"), sets);

    private static Outcome OnNoise(
        string header, int rows, int columns, Func<int, double[], string> rowOf, params string[] sets)
    {
        using var scratch = new Scratch();
        var random = new KeyedRandom(1);
        double[] Normals() => [.. Enumerable.Range(0, columns).Select(_ => Math.Round(random.NextNormal(), 4))];
        var lines = Enumerable.Range(0, rows).Select(i => rowOf(i, Normals()));
        scratch.Write("d.csv", string.Join('\n', lines.Prepend(header)));
        return Outcome.Of(scratch.Write("spec.yaml", "version: 2\ndata: d.csv\npredictors: x*\ntasks: [y]\n"), sets);
    }

    private static Notice Warning(Outcome run, string code) => Assert.Single(run.Notices, one => one.Code == code);
}
