using System.Text.RegularExpressions;
using MtlSi.Numerics;

namespace MtlSi.Pipeline.Tests;

/// <summary>The methods borrow and auto, and what version 3 adds to direct.</summary>
public sealed class Version3Tests : IDisposable
{
    private const string Three = "version=3";

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("noise.errors=auto")]
    [InlineData("preprocess={ pca: 12, scale: true }")]
    [InlineData("noise={ errors: correlated, cluster: null }")]
    public void The_seed_the_order_the_names_and_the_units_change_only_the_rounding(string setting)
    {
        var before = clinic.Run(Three, setting);
        Assert.Equal(before.Text("coefficients.csv"), clinic.Run(Three, setting, "seed=9").Text("coefficients.csv"));

        clinic.Change("family", (cell, _) => $"f{7919 * int.Parse(cell) % 1009}")
            .Change("x1", (cell, _) => $"{(double.Parse(cell) + 50) * 1e5:R}")
            .Change("score", (cell, _) => cell is "" or "NA" ? cell : $"{(double.Parse(cell) - 7) * 1e-4:R}");
        string[][] rows = [.. clinic.Lines.Skip(1)];
        var order = Arrays.Indices(rows[0].Length);
        var random = new KeyedRandom(1);
        random.Shuffle<string[]>(rows);
        random.Shuffle<int>(order);
        static string Renamed(string name) => name[0] == 'x' ? $"x{100 - int.Parse(name[1..])}" : name;
        clinic.Lines = [.. rows.Prepend([.. clinic.Lines[0].Select(Renamed)]).Select(line => line.At(order))];
        var after = clinic.Run(Three, setting, "tasks=[recall, { name: visits, family: poisson }, ill, score]");

        var found = after.Coefficients.ToDictionary(row => (row["task"], Renamed(row["predictor"])));
        Assert.Equal(before.Coefficients.Length, found.Count);
        Assert.All(before.Coefficients, row =>
        {
            var other = found[(row["task"], row["predictor"])];
            var unit = (row["task"] == "score" ? 1e-4 : 1) / (row["predictor"] == "x1" ? 1e5 : 1);
            Assert.Equal("borrow", other["method"]);
            foreach (var column in new[] { "estimate", "lower", "upper" })
                Assert.Equal(row.Number(column), other.Number(column) / unit, 1e-6 * row.Number("ols_std_error"));
            foreach (var column in new[] { "p_value", "weight" })
                Assert.Equal(row.Number(column), other.Number(column), 1e-6);
            Assert.Equal(row["kept"] == "false" && row["significant"] == "true", row["discovery"] == "true");
        });
    }

    [Fact]
    public void With_model_errors_the_plain_fit_is_that_of_ols()
    {
        var run = clinic.Run(
            Three, "noise={ errors: correlated, cluster: null }", "compare=[ols]",
            "inference.contrasts={ gap: 'score[x9] - recall[x20]' }");
        var rows = run.Coefficients.ToLookup(row => row["method"]);
        var ols = rows["ols"].ToDictionary(row => (row["task"], row["predictor"]));
        Assert.NotEmpty(rows["borrow"]);
        foreach (var row in rows["borrow"])
        {
            foreach (var column in new[] { "ols_estimate", "ols_std_error", "df", "ols_p_value" })
                Assert.Equal(ols[(row["task"], row["predictor"])].Number(column), row.Number(column), 1e-9);
        }

        Assert.Equal(run.Table("contrasts.csv")[0]["lower"], run.Table("contrasts.csv")[1]["lower"]);
    }

    [Theory]
    [InlineData("borrow", "every task has ample rows for a model with all 24 predictors")]
    [InlineData("borrow", "enough rows for all 24 predictors, which overlap little", "where=family < 55")]
    [InlineData("direct", "rows, and a model with all predictors would need", "where=family < 18")]
    [InlineData("direct", "events, and a model with all predictors would need",
        "tasks=[{ name: y, response: visits > 9 }]")]
    [InlineData("direct", "inference.target is selected", "inference.target=selected")]
    [InlineData("direct", "inference.adjust is holm", "inference.adjust=holm")]
    [InlineData("direct", "selection.penalty is a grid", "selection.penalty=[1, 2]")]
    public void Auto_says_what_it_took_and_gives_what_that_method_gives(string method, string why, params string[] sets)
    {
        var run = clinic.Run([Three, .. sets]);
        Assert.Matches($"The method is {method}, since [^.]*{Regex.Escape(why)}.*adjusted for", run.Findings);
        Assert.Contains(why, run.Text("results.json"));
        var named = clinic.Run([Three, $"inference.method={method}", .. sets]);
        Assert.Equal(named.Text("coefficients.csv"), run.Text("coefficients.csv"));
        Assert.DoesNotContain("The method is", named.Findings);
    }

    [Fact]
    public void Alike_predictors_take_direct_whose_findings_name_the_neighbours()
    {
        static double[] InPairs(double[] z) => [.. z.Select((own, j) => z[j / 2 * 2] + (j % 2 * 0.7 * own))];
        var run = Simulated(150, 30, InPairs, x => x[0], "selection={ penalty: 3, ridge: 0 }");
        Assert.Contains("too alike for the rows of task 'y'", run.Findings);
        Assert.Matches(@"x([01]) is a discovery.* It may stand in for x(?!\1)[01] \(r = 0\.[78]\d\)", run.Findings);
        Assert.Matches("^x[01]$", run.Coefficients.Single(row => row["discovery"] == "true")["neighbours"]);
    }

    [Fact]
    public void A_combination_is_left_out_and_the_findings_that_absorb_it_say_so()
    {
        var run = Simulated(200, 6, z => [.. z[..5], z[0] + z[1]], x => x[5] + x[2]);
        Assert.Contains("'x5' (of 'x0' and 'x1')", run.Notices.Single(one => one.Code == "column-combination").Message);
        Assert.Matches(@"x0 is a discovery[^x]*But this also holds the effect of a predictor that was", run.Findings);
        Assert.DoesNotMatch(@"x2 is a discovery[^x]*But", run.Findings);
    }

    [Fact]
    public void Borrow_refuses_what_it_cannot_do_and_names_the_way_out()
    {
        const string Borrow = "inference.method=borrow";
        Assert.Contains("set preprocess.pca, or use the method direct", clinic.Mistake(Borrow, "where=family < 10"));
        Assert.Contains("remove 'target'", clinic.Mistake(Borrow, "inference.target=selected"));
        Assert.Contains("remove 'adjust'", clinic.Mistake(Borrow, "inference.adjust=none"));
    }

    [Fact]
    public void A_compared_method_that_auto_takes_too_is_shown_once()
    {
        var rows = clinic.Run(Three, "tasks=[score, recall]", "compare=[borrow, mle]").Coefficients;
        Assert.Equal(["borrow", "mle"], rows.Select(row => row["method"]).Distinct());
        Assert.Distinct(rows.Select(row => (row["method"], row["task"], row["predictor"])));
    }

    [Fact]
    public void Tasks_by_group_and_groups_of_tasks_run_under_borrow()
    {
        var bySite = clinic.Run(Three, "tasks={ response: score, by: site }", "covariates=age");
        Assert.All(bySite.Coefficients, row => Assert.Equal("borrow", row["method"]));
        var sites = clinic.Column("site").Distinct().Count();
        Assert.Equal(sites, bySite.Coefficients.Count(row => row["predictor"] == "x1"));

        var grouped = clinic.Run(Three, "compare=[grouped]", "groups={ one: [score, recall] }").Coefficients;
        Assert.Equal(
            clinic.Run(Three, "tasks=[score, recall]").Coefficients.Select(row => row["lower"]),
            grouped.Where(row => row["method"] == "grouped").Select(row => row["lower"]));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("direct")]
    public void A_level_is_set_against_its_reference_alone(string method)
    {
        var plain = Fault("pooled-reference", "inference.method=ols").Coefficients.Single(IsLowDose);
        var run = Fault("pooled-reference", Three, $"inference.method={method}");
        Assert.DoesNotContain("pooled-reference", run.Codes);
        Assert.DoesNotContain("placebo and", run.Findings);
        var row = run.Coefficients.Single(IsLowDose);
        Assert.Equal(plain.Number("estimate"), row.Number("ols_estimate"), plain.Number("ols_std_error") / 2);
        Assert.Contains("pooled-reference", Fault("pooled-reference", Three, Direct, "selection.terms=columns").Codes);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("direct")]
    public void A_confounded_exposure_with_no_effect_has_intervals_that_hold_zero(string method)
    {
        static int Significant(Outcome run) =>
            run.Coefficients.Count(row => row["kept"] == "true" && row["significant"] == "true");
        var run = Fault("kept-confounded", Three, $"inference.method={method}");
        Assert.Equal(0, Significant(run));
        Assert.DoesNotContain("kept-confounded", run.Codes);
        Assert.Equal(3, Significant(Fault("kept-confounded", Three, Direct, "selection.confounders=false")));
    }

    [Fact]
    public void A_shrunk_estimate_is_the_median_but_never_beyond_the_plain_one()
    {
        var median = Fault("kept-confounded", "inference.estimate=median").Coefficients;
        var shrunk = Fault("kept-confounded", "inference.estimate=shrunk").Coefficients;
        static bool IsBeyond(CsvRow row) => Math.Abs(row.Number("estimate")) > Math.Abs(row.Number("ols_estimate"));
        Assert.Contains(median, IsBeyond);
        Assert.All(median.Zip(shrunk), rows =>
        {
            var isPlain = IsBeyond(rows.First) || rows.First["kept"] == "true";
            Assert.Equal(rows.First[isPlain ? "ols_estimate" : "estimate"], rows.Second["estimate"]);
            Assert.Equal(rows.First["lower"], rows.Second["lower"]);
        });
    }

    [Fact]
    public void Two_levels_with_no_events_do_not_differ()
    {
        var lines = Enumerable.Range(0, 660).Select(i =>
            $"{(i < 600 ? "a" : i < 610 ? "b" : "c")},{Math.Sin(i):F3},{(i < 600 && i % 12 == 0 ? 1 : 0)}");
        clinic.Folder.Write("d.csv", string.Join('\n', lines.Prepend("arm,x,y")));
        var spec = clinic.Folder.Write("arms.yaml", """
            version: 3
            data: d.csv
            tasks: [y]
            inference: { contrasts: { gap: "y[`arm=b`] - y[`arm=c`]" } }
            """);
        Assert.InRange(Outcome.Of(spec).Table("contrasts.csv")[0].Number("p_value"), 0.3, 1);
    }

    [Theory]
    [InlineData("x1 > 0", true)]
    [InlineData("x1 + visits > 2", false)]
    public void A_model_that_separates_the_events_is_named(string response, bool isNamed)
    {
        var run = clinic.Run(Three, "predictors=x1 + x2", $"tasks=[{{ name: y, response: {response} }}]");
        Assert.Equal(isNamed, run.Codes.Contains("separated"));
    }

    private static string Direct => "inference.method=direct";

    private static bool IsLowDose(CsvRow row) => row["predictor"] == "dose=low";

    private static Outcome Fault(string name, params string[] sets) =>
        Outcome.Of(Places.KnownCase($"faults/{name}/spec.yaml"), ["evaluate.cross_validation=false", .. sets]);

    private Outcome Simulated(
        int rows, int columns, Func<double[], double[]> predictorsOf, Func<double[], double> mean, params string[] sets)
    {
        var random = new KeyedRandom(5);
        var lines = Enumerable.Range(0, rows)
            .Select(_ => predictorsOf([.. Arrays.Indices(columns).Select(_ => Math.Round(random.NextNormal(), 3))]))
            .Select(x => $"{string.Join(',', x)},{mean(x) + random.NextNormal()}");
        var header = string.Join(',', Enumerable.Range(0, columns).Select(j => $"x{j}").Append("y"));
        clinic.Folder.Write("d.csv", string.Join('\n', lines.Prepend(header)));
        return Outcome.Of(clinic.Folder.Write("own.yaml", "version: 3\ndata: d.csv\ntasks: [y]\n"), sets);
    }
}
