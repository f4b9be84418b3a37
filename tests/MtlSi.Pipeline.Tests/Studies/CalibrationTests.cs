using MtlSi.Numerics;
using MtlSi.Pipeline.Running;
using MtlSi.Pipeline.Studies;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Tests.Studies;

public class CalibrationTests
{
    [Fact]
    [Trait("Category", "Slow")]
    public void On_ABIDE_exact_and_mle_pass_and_naive_fails()
    {
        var summary = Calibrate(Places.Shared("cases/abide/spec.yaml"), "tasks=[FIQ, VIQ, PIQ]").Table("summary");
        Assert.Equal(12, summary.Length);
        Assert.All(
            summary.Where(row => row.Cells["mean"] != "full" || row.Cells["method"] != "naive"),
            row => Assert.Equal(row.Cells["method"] == "naive" ? "fail" : "pass", row.Cells["verdict"]));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Errors_that_run_in_families_fail_until_they_are_declared()
    {
        using var scratch = new Scratch();
        var spec = Families(scratch, testShift: 0);
        var plain = Calibrate(spec, "split.group_by=family");
        Assert.All(
            plain.Table("summary").Where(row => row.Cells["method"] == "exact"),
            row => Assert.Equal("fail", row.Cells["verdict"]));
        Assert.Contains(plain.Output.Notices, notice => notice.Code == "calibration-failed");

        var robust = Calibrate(spec, "noise={ errors: robust, cluster: family }").Table("summary");
        Assert.All(
            robust.Where(row => row.Cells["method"] == "exact"),
            row => Assert.Equal(0.9, row["coverage"], 3.5 * row["coverage_se"]));
        Assert.All(robust.Where(row => row.Cells["mean"] == "fitted"), row => Assert.InRange(row["f1"], 0.4, 1));
    }

    [Fact]
    public void Test_rows_play_no_part_and_every_compared_method_is_run()
    {
        using Scratch first = new(), second = new();
        string[] sets = ["calibrate.replications=5", "compare=[split(0.5), lasso, grouped]",
            "groups={ g: [a], h: [b] }",
            "selection.penalty=[1, 2, 3]"];
        var result = Calibrate(Families(first, testShift: 0), sets);
        Assert.Equal(["exact", "split(0.5)", "lasso", "grouped", "mle", "naive"],
            result.Table("summary").Select(row => row.Cells["method"]).Distinct());
        Assert.Equal(
            result.Text("replications.csv"),
            Calibrate(Families(second, testShift: 100), sets).Text("replications.csv"));
    }

    [Theory]
    [InlineData(0.9, 0.89, 0.01, 2000, "Pass")]
    [InlineData(0.9, 0.97, 0.02, 200, "Pass")]
    [InlineData(0.9, 0.86, 0.01, 2000, "Fail")]
    [InlineData(0.9, 0.86, 0.03, 200, "Inconclusive")]
    [InlineData(0.9, 0.89, 0.03, 200, "Inconclusive")]
    [InlineData(0.9, 1, 0, 5, "Inconclusive")]
    [InlineData(0.9, 0, double.NaN, 3, "Inconclusive")]
    [InlineData(0.9, double.NaN, double.NaN, 0, "Inconclusive")]
    [InlineData(0.99, 0.98, 0.001, 20000, "Fail")]
    public void A_verdict_weighs_the_shortfall_and_its_error(
        double level, double coverage, double error, int intervals, string outcome) =>
        Assert.Equal(outcome, Verdicts.Outcome(new(intervals, coverage, error), level).ToString());

    [Theory]
    [InlineData(150, "Fail")]
    [InlineData(180, "Pass")]
    public void One_confounded_kept_coefficient_does_not_hide_among_many(int covered, string outcome)
    {
        var scores = new StudyScores(2, 0.95, 0.001, 4, 0.5, 10, 9000, 1)
        {
            Kept = new(8000, 0.95, 0.002),
            KeptOfTruth = new(8000, 0.945, 0.002),
            EachKeptOfTruth = [new(new("y", "site=b"), 200, 188), new(new("y", "dose"), 200, covered)],
        };
        var verdict = Assert.Single(Verdicts.Of(scores, 0.95), one => one is { IsOfKept: true, Aim: Aim.Truth });
        Assert.Equal(outcome, verdict.Outcome.ToString());
        Assert.Equal(outcome == "Fail" ? ["dose"] : [], verdict.Culprits.Select(one => one.Name.Predictor));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_confounded_kept_term_holds_its_own_target_and_fails_for_the_true_coefficient()
    {
        using var scratch = new Scratch();
        var spec = Confounded(scratch);
        var result = Calibrate(spec);
        var row = result.Table("summary").Where(row => row.Cells["mean"] == "full").ToArray().Of("direct");
        Assert.InRange(row["kept_coverage"], 0.88, 1);
        Assert.InRange(row["kept_true_coverage"], 0, 0.75);
        Assert.Equal("fail", row.Cells["kept_true_verdict"]);
        Assert.Contains("fails for the true coefficient", result.Output.Findings.ReplaceLineEndings(" "));

        var warning = Assert.Single(result.Output.Notices, notice => notice.Coefficients is not []);
        Assert.All(warning.Coefficients, name => Assert.Equal("exposure", name.Predictor));
        Assert.DoesNotContain(result.Output.Notices, notice => CalibrationWarnings.StopsStrictRun(notice, 2));
        Assert.True(CalibrationWarnings.StopsStrictRun(warning, 3));

        var adjusted = Calibrate(spec, "inference.target=full").Table("summary");
        Assert.All(adjusted.Where(one => one.Cells["method"] == "direct"), one =>
        {
            Assert.Equal(one["kept_coverage"], one["kept_true_coverage"]);
            Assert.Equal(one["coverage"], one["true_coverage"]);
        });
    }

    // With 8 events a model of 8 columns just fits, and about half of the simulated responses have fewer.
    [Theory]
    [InlineData(8, "borrow")]
    [InlineData(7, "direct")]
    [Trait("Category", "Slow")]
    public void Under_auto_every_replication_takes_the_method_of_the_run(int events, string method)
    {
        using var scratch = new Scratch();
        var random = new KeyedRandom(1, "events");
        string Line(int row) =>
            $"{(row < events ? 1 : 0)},{string.Join(',', Enumerable.Range(0, 7).Select(_ => random.NextNormal()))}";
        scratch.Write("d.csv", string.Join('\n', Enumerable.Range(0, 80).Select(Line).Prepend("y,a,b,c,d,e,f,g")));
        var spec = scratch.Write("s.yaml", "version: 3\ndata: d.csv\ntasks: y\ncalibrate: { replications: 10 }\n");
        var auto = Calibrate(spec);
        Assert.Equal(Calibrate(spec, $"inference.method={method}").Text("summary.csv"), auto.Text("summary.csv"));
        Assert.Contains(auto.Output.Notices, notice => notice.Message.Contains($"auto takes {method}"));
    }

    [Fact]
    public void A_study_cannot_be_calibrated()
    {
        using var scratch = new Scratch();
        Assert.Contains(":2:1: calibrate needs an analysis",
            Assert.Throws<InputException>(() => Calibrate(scratch.Write("s.yaml", Simulations.Small))).Message);
    }

    private static RunResult Calibrate(string spec, params string[] sets) =>
        CompiledSpec.Load(spec, ["report.formats=[]", .. sets], CalibrationCompiler.Compiler).Run();

    // The exposure has no effect, and follows five predictors that each have a weak one.
    private static string Confounded(Scratch scratch)
    {
        var random = new KeyedRandom(1, "confounded");
        string Line(int row)
        {
            double[] x = [.. Enumerable.Range(0, 8).Select(_ => random.NextNormal())];
            var sum = x[..5].Sum();
            double[] others = [sum + random.NextNormal(), (0.15 * sum) + random.NextNormal()];
            return string.Join(',', others.Concat(x));
        }

        var header = "exposure,y," + string.Join(',', Enumerable.Range(1, 8).Select(j => $"x{j}"));
        scratch.Write("d.csv", string.Join('\n', Enumerable.Range(0, 300).Select(Line).Prepend(header)));
        return scratch.Write(
            "s.yaml", "version: 2\ndata: d.csv\nkeep: exposure\ntasks: y\ncalibrate: { replications: 60 }\n");
    }

    // 300 families of four, whose members share most of their predictors and errors. Every seventh lacks the response
    // b.
    private static string Families(Scratch scratch, double testShift)
    {
        var random = new KeyedRandom(1, "families");
        List<string> lines = ["family,part,a,b," + string.Join(',', Enumerable.Range(1, 10).Select(j => $"x{j}"))];
        for (var family = 0; family < 300; family++)
        {
            double[] shared = [.. Enumerable.Range(0, 12).Select(_ => 2 * random.NextNormal())];
            var part = (family % 10) switch { 0 => "test", 1 => "validation", _ => "train" };
            for (var member = 0; member < 4; member++)
            {
                var x = Array.ConvertAll(shared, value => value + random.NextNormal());
                var mean = x[2] - x[3] + (part == "test" ? testShift : 0);
                lines.Add(
                    $"f{family},{part},{mean + x[0]},{(lines.Count % 7 == 0 ? "" : mean + x[1])}," +
                    string.Join(',', x[2..]));
            }
        }

        scratch.Write("d.csv", string.Join('\n', lines));
        return scratch.Write(
            "s.yaml",
            "version: 1\ndata: d.csv\ntasks: [a, b]\npredictors: x*\nsplit: { column: part }\nselection: " +
            "{ penalty: 2 }\n");
    }
}
