using MtlSi.Engine.Storage;
using MtlSi.Pipeline.Running;
using MtlSi.Pipeline.Studies;

namespace MtlSi.Pipeline.Tests.Studies;

public class StudyTests
{
    public static TheoryData<string> ShippedSpecs =>
    [
        .. new[] { "specs/paper", "specs/validation" }
            .SelectMany(
                folder =>
                    Directory.GetFiles(Places.InRepository(folder), "*.yaml")
                        .Select(file => $"{folder}/{Path.GetFileName(file)}")),
    ];

    [Theory]
    [MemberData(nameof(ShippedSpecs))]
    [Trait("Category", "Slow")]
    public void A_small_version_of_each_shipped_study_runs(string file)
    {
        var study = Spec.SpecReader.Load(Places.InRepository(file)).Settings.Study!;
        string[] size = study.Design[0].Active is null
            ? ["study.design.p=20"]
            : ["study.design.p=[20, 150]", "study.design.active=2"];

        // Predictors that vary only between clusters need more clusters than themselves.
        var rows = Math.Max(100, 20 * study.Design.Max(design => design.ClusterSize ?? 1));
        var compiled =
            CompiledSpec.Load(
                Places.InRepository(file),
                ["study.replications=4", $"study.design.n={rows}", "report.formats=[]", .. size]);
        var summary = compiled.Run().Table("summary");
        Assert.Equal(compiled.Spec.Settings.Study!.Design.Length * study.Methods.Length, summary.Length);
        Assert.All(summary.Where(row => row["intervals"] > 0), row => Assert.InRange(row["length"], 1, 100));
        Assert.Contains(summary, row => row["coverage"] > 0.5);
        Assert.Contains($"mtlsi run {file}", File.ReadAllText(Places.InRepository("docs/studies.md")));
    }

    [Fact]
    public void The_examples_of_the_manual_run()
    {
        using var scratch = new Scratch();
        var manual = File.ReadAllText(Places.InRepository("docs/studies.md"));
        var study = CompiledSpec.Load(scratch.Write("s.yaml", manual.Split("```yaml\n")[1].Split("```")[0])).Run();
        Assert.Equal(8, study.Table("summary").Length);
        Assert.Contains("<svg", study.Text("report.html"));

        var spec = Places.InRepository(manual.Split("```sh\nmtlsi calibrate ")[1].Split('\n')[0]);
        var calibration = CompiledSpec.Load(spec, ["calibrate.replications=20"], CalibrationCompiler.Compiler).Run();
        Assert.Equal(8, calibration.Table("summary").Length);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void With_no_signal_the_valid_methods_cover_and_naive_does_not()
    {
        var summary = Simulations.Run(
            "study.replications=300", "study.design={ n: 2000, p: 12, tasks: 4, global_sparsity: 1 }",
            "selection.penalty=1.7",
            "study.methods=[exact, mle, split(0.75), lasso, naive, grouped]").Table("summary");
        foreach (var row in summary.Where(row => row.Cells["method"] != "naive"))
        {
            Assert.InRange(row["coverage_se"], 0.001, 0.03);
            Assert.Equal(0.9, row["coverage"], 3.5 * row["coverage_se"]);
        }

        // Nearly orthogonal columns: a naive interval is 2 z wide, and one from a quarter of the rows twice that.
        Assert.InRange(summary.Of("naive")["coverage"], 0, 0.2);
        Assert.Equal(3.29, summary.Of("naive")["length"], 0.01);
        Assert.Equal(6.58, summary.Of("split(0.75)")["length"], 0.2);
    }

    [Fact]
    public void Intervals_are_judged_against_their_own_target_when_signals_are_missed()
    {
        // At this penalty most signals are missed, and the correlated ones that stay take on their effect.
        var row =
            Simulations.Run("study.replications=300", "study.methods=[split(0.5)]", "selection.penalty=4",
                "study.design.correlation=0.8",
            "study.design.global_sparsity=0.3").Table("summary")[0];
        Assert.InRange(row["f1"], 0.05, 0.6);
        Assert.Equal(0.9, row["coverage"], 3.5 * row["coverage_se"]);
    }

    [Fact]
    public void Each_method_is_reported_at_its_least_mean_validation_error()
    {
        var result = Simulations.Run();
        var (summary, path, replications) = (result.Table("summary"), result.Table("penalties"),
            result.Table("replications"));
        foreach (var row in summary)
        {
            bool Same(Simulations.Row other) => other.Cells["method"] == row.Cells["method"];
            Assert.Equal(path.Where(Same).MinBy(point => point["validation_mse"])!["penalty"], row["penalty"]);
            var own = replications.Where(Same).ToArray();
            Assert.Equal(
                own.Sum(one => one["coverage"] * one["selected"]) / own.Sum(one => one["selected"]), row["coverage"],
                1e-9);
        }

        Assert.Equal(summary.Of("mle")["selected"], summary.Of("exact")["selected"]);
        Assert.Equal(summary.Of("mle")["validation_mse"], summary.Of("exact")["validation_mse"], 1e-9);
    }

    [Theory]
    [InlineData("averaged")]
    [InlineData("each")]
    [Trait("Category", "Slow")]
    public void Results_do_not_depend_on_blocks_threads_or_the_rest_of_the_sweep(string tuning)
    {
        using var scratch = new Scratch();
        string Run(int blockSize, int jobs, string sparsity)
        {
            using var budget = Work.Begin(jobs, CancellationToken.None);
            var compiler = Compiler.Run with { Compile = spec => StudyCompiler.Compile(spec, blockSize) };
            return CompiledSpec.Load(
                scratch.Write("s.yaml", Simulations.Small),
                [$"study.tuning={tuning}", $"study.design.task_sparsity={sparsity}"], compiler)
                .Run().Text("replications.csv");
        }

        var swept = Run(25, 1, "[0.25, 0.5]");
        Assert.Equal(swept, Run(4, 2, "[0.25, 0.5]"));
        Assert.All(Run(1, 2, "0.5").Split('\n')[1..^1], line => Assert.Contains($"\n0.5,{line}\n", swept));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Every_key_changes_the_result()
    {
        string[] common =
            ["study.methods=[mle, grouped]", "inference.method=mle", "study.design.same_rows=true",
                "selection.penalty=linspace(1, 3, 21)"];
        string[] changes =
        [
            "title=same", "seed=1", "study.replications=7", "study.tuning=each", "study.design.n=130",
            "study.design.p=25",
            "study.design.tasks=5",
            "study.design.correlation=0.5", "study.design.global_sparsity=0.7", "study.design.task_sparsity=0.25",
            "study.design.sharing=pairs",
            "study.design.errors=laplace", "study.design.errors=exponential", "study.design.same_rows=false",
            "study.design.error_correlation=0.5",
            "noise.sd=estimate", "noise.errors=independent", "noise.errors=robust", "selection.v=1",
            "selection.ridge=0",
            "selection.max_weight=1.5",
            "selection.tune.predict=estimate", "inference.method=exact", "inference.target=full", "inference.level=0.8",
            "groups={ a: [1, 3], b: [2] }",
        ];
        Assert.Distinct(changes.Select(change => Simulations.Run([.. common, change]).Text("summary.csv")));
    }

    [Fact]
    public void More_replications_reuse_the_finished_blocks_and_a_title_reruns_only_the_report()
    {
        using var scratch = new Scratch();
        var (file, cache) = (scratch.Write("s.yaml", Simulations.Small), new StageCache(scratch["cache"]));
        string[] Ran(params string[] sets) =>
            [.. CompiledSpec.Load(file, ["study.methods=[mle]", .. sets]).Run(cache).Stages.Where(stage => stage.Ran)
                .Select(stage => stage.Name)];
        Assert.Equal(["design", "replicate[1-25]", "tune", "report"], Ran("study.replications=25"));
        Assert.Equal(["replicate[26-30]", "tune", "report"], Ran("study.replications=30"));
        Assert.Equal(["report"], Ran("study.replications=30", "title=New"));
    }

    [Theory]
    [InlineData("would take about", "study.design={ n: 1000000, p: 100000 }")]
    [InlineData("need 30 predictors, and p is 20", "study.design={ p: 20, active: 15, task_sparsity: 0.5 }")]
    [InlineData("every penalty selects more predictors than the rows can fit", "study.design={ n: 20, p: 200 }",
        "selection.penalty=0.05",
        "study.methods=[mle]")]
    [InlineData("needs linearly independent predictors", "study.design.p=200", "inference.target=full")]
    [InlineData("too few", "study.methods=[split(0.99)]")]
    public void A_study_that_cannot_be_run_says_why(string reason, params string[] sets) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Simulations.Run(sets)).Message);

    [Theory]
    [InlineData("penalty-at-end", "selection.penalty=[5, 6]")]
    [InlineData("noise-misstated", "noise.sd=2")]
    [InlineData("sharing-adjusted", "study.design.sharing=pairs", "study.design.task_sparsity=0")]
    [InlineData("replications-lost", "study.design.n=20", "study.methods=[split(0.7)]", "selection.penalty=1.5",
        "study.replications=40")]
    public void What_could_mislead_is_warned_of(string code, params string[] sets) =>
        Assert.Contains(Simulations.Run(sets).Output.Notices, notice => notice.Code == code);
}
