using MtlSi.Pipeline.Running;
using MtlSi.Pipeline.Studies;
using MtlSi.Pipeline.Tests.Studies;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests;

/// <summary>The recipe for a method in docs/developing.md, followed from outside the source.</summary>
public class ToyMethodTests
{
    private static readonly string Spec = Places.KnownCase("faults/kept-confounded/spec.yaml");

    [Fact]
    public void A_method_that_selects_nothing_runs_through_to_the_report()
    {
        var toy = new Outcome(Compile(Compiler.Run, "compare=[ols]").Run());
        var same = Outcome.Of(Spec, "inference.method=ols", "predictors=x0 + x1", "noise.errors=robust");

        var own = toy.Coefficients.Where(row => row["method"] == "first-two").ToList();
        Assert.Equal(same.Coefficients.Select(row => row["predictor"]), own.Select(row => row["predictor"]));
        foreach (var (expected, found) in same.Coefficients.Zip(own))
            Assert.Equal(expected.Number("lower"), found.Number("lower"), 1e-9);
        Assert.Equal(3 * 15, toy.Coefficients.Count(row => row["method"] == "ols"));
        Assert.Contains("only-two", toy.Codes);
        Assert.Contains("intervals on the first two predictors, at level 95%", toy.Text("report.html"));
        Assert.DoesNotContain("multi-task lasso", toy.Text("report.html"));

        // It predicts with slopes of 0, in the folds and in the stored model alike.
        Assert.All(toy.Table("performance.csv"), row => Assert.Equal(0, row.Number("test_r")));
        var model = System.Text.Json.Nodes.JsonNode.Parse(toy.Text("model.json"));
        Assert.All(model["tasks"][0]["weights"].AsArray(), weight => Assert.Equal(0, (double)weight));
    }

    [Fact]
    public void It_can_be_calibrated()
    {
        var row = Compile(CalibrationCompiler.Compiler, "calibrate.replications=50").Run().Table("summary")
            .First(one => one.Cells["method"] == "first-two");
        Assert.Equal(50 * 3 * 2, row["intervals"]);
        Assert.Equal(0.95, row["coverage"], 3 * Math.Sqrt(0.0475 / row["intervals"]));
    }

    private static CompiledSpec Compile(Compiler compiler, params string[] sets)
    {
        var spec = SpecReader.Load(Spec, ["noise.errors=robust", .. sets]);
        var inference = spec.Settings.Inference with { Method = new FirstTwoMethod() };
        return CompiledSpec.Of(spec.With(spec.Settings with { Inference = inference }), compiler);
    }

    private sealed record FirstTwoMethod : Method
    {
        public override string Name => "first-two";

        public override string Description => "intervals on the first two predictors";

        public override Fit Fit(SelectStep step, Prepared data, Selection selection) => new FirstTwo(data, step.Tasks);
    }

    private sealed class FirstTwo(Prepared data, int[] tasks) : Fit(data, tasks)
    {
        public override int[][] Supports => Arrays.Filled<int[]>(Problem.Tasks.Length, [0, 1]);

        public override Interval[] Infer(Question question) =>
            new PlainModels(Problem, Rows, Supports, TargetKind.Selected).Intervals(question.Targets, question.Level);

        public override TaskPredictor[] Predictors(PredictionRule rule) =>
            WithSlopes(Supports, Arrays.Filled<double[]>(Supports.Length, [0, 0]));

        public override IEnumerable<Notice> Cautions(TargetKind kind) => [Notice.Warning("only-two", "Only two.")];
    }
}
