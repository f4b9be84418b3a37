using MtlSi.Pipeline.Running;
using MtlSi.Pipeline.Studies;

namespace MtlSi.Pipeline.Tests.Studies;

public class DirectStudyTests
{
    private const string Study = """
        version: 2
        study:
          replications: 40
          design: { n: 300, p: 12, tasks: 3, same_rows: true, correlation: 0.3, global_sparsity: 0.6 }
        inference: { level: 0.9 }
        report: { formats: [] }
        """;

    [Theory]
    [InlineData("structure=common")]
    [InlineData("signal_size=0.5")]
    [InlineData("cluster_size=4")]
    [InlineData("cluster_size=4", "cluster_correlation=0.6")]
    [InlineData("family=binomial")]
    [InlineData("family=binomial", "mean=0.2")]
    [InlineData("family=poisson", "dispersion=1")]
    [InlineData("indicator_share=0.1")]
    [InlineData("nonzero_share=0.2")]
    [InlineData("kept_correlation=0.6")]
    [InlineData("imputed_share=0.2")]
    [Trait("Category", "Slow")]
    public void Each_design_key_changes_the_data_and_the_intervals_still_cover(params string[] keys)
    {
        var with = Run(keys);
        Assert.NotEqual(Run(keys[..^1])["length"], with["length"]);
        Assert.InRange(with["coverage"], 0.9 - (3.5 * with["coverage_se"]), 1);
        Assert.True(with["true_discoveries"] > 0);
    }

    [Theory]
    [InlineData(0.025, "family=binomial", "mean=0.1")]
    [InlineData(0.06, "family=binomial", "mean=0.02")]
    [InlineData(0.025, "family=poisson", "mean=0.1")]
    [InlineData(0.06, "family=poisson", "mean=0.02")]
    [InlineData(0.025, "nonzero_share=0.1")]
    [InlineData(0.06, "nonzero_share=0.02")]
    [InlineData(0.025, "nonzero_share=0.1", "cluster_size=2")]
    [Trait("Category", "Slow")]
    public void Rare_indicators_crossed_with_rare_outcomes_keep_the_false_discovery_rate(
        double share, params string[] keys)
    {
        var row = Run([.. keys, $"indicator_share={share}", "n=1000", "p=40", "tasks=4", "global_sparsity=1"]);
        Assert.InRange(row["fdr"], 0, 0.1 + (2 * Math.Sqrt(0.09 / 40)));
        Assert.InRange(row["coverage"], 0.9 - (2 * row["coverage_se"]), 1);
    }

    [Fact]
    public void Errors_that_are_mostly_one_value_are_standardized()
    {
        double[] normal = [.. Enumerable.Range(0, 100_000).Select(i => Numerics.Normal.Quantile((i + 0.5) / 100_000))];
        var errors = SimulatedErrors.MostlyOneValue(normal, 0.02);
        Assert.Equal(98_000, errors.Count(error => error == errors[0]));
        Assert.Equal(0, errors.Average(), 1e-6);
        Assert.Equal(1, errors.Average(error => error * error), 1e-6);
    }

    [Fact]
    public void Kept_predictors_and_the_overall_test_are_scored_apart()
    {
        var row = Run("kept_correlation=0", "global_sparsity=1");
        var error = 3 * Math.Sqrt(0.09 / 120);
        Assert.Equal(0.9, row["kept_coverage"], error);
        Assert.Equal(0.1, row["overall_rate"], error);
        Assert.Equal(0, row["true_discoveries"]);
        Assert.InRange(row["fdr"], 0, 0.1 + (3 * Math.Sqrt(0.09 / 40)));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Calibration_simulates_each_family_and_leaves_out_a_control_that_cannot_fit_them()
    {
        string[] sets = ["calibrate.replications=25", "report.formats=[]"];
        var result = CompiledSpec.Load(Places.KnownCase("direct-clinic/spec.yaml"), sets, CalibrationCompiler.Compiler)
            .Run();
        var summary = result.Table("summary");
        Assert.Equal(["none", "fitted", "resampled", "full"], summary.Select(row => row.Cells["mean"]));
        Assert.All(
            summary, row => Assert.InRange(row["coverage"], 0.95 - (3.5 * Math.Sqrt(0.0475 / row["intervals"])), 1));
        Assert.Contains(result.Output.Notices, notice => notice.Code == "no-control");
    }

    [Fact]
    public void Resampled_errors_keep_the_skew_that_random_signs_lose()
    {
        double[] skewed = [.. Enumerable.Range(0, 3000).Select(row => row % 10 == 0 ? 9.0 : -1.0)];
        int[] rows = [.. Enumerable.Range(0, skewed.Length)];
        var errors = new ObservedErrors([skewed, skewed], [rows, rows], [.. rows.Select(row => row / 2)]);
        var (signed, resampled) = (errors.WithRandomSigns(new(1)), errors.Resampled(new(1)));

        // The third moment is 72, and its mean over the rows has a standard error of about 4.
        Assert.Equal(0, signed[0].Average(error => Math.Pow(error, 3)), 15.0);
        Assert.Equal(72, resampled[0].Average(error => Math.Pow(error, 3)), 15.0);
        Assert.Equal(resampled[0], resampled[1]);
        Assert.All(resampled[0].Where((_, row) => row % 2 == 1), error => Assert.Equal(-1, error));
    }

    private static Simulations.Row Run(params string[] keys)
    {
        using var scratch = new Scratch();
        var sets = Array.ConvertAll(keys, key => $"study.design.{key}");
        return CompiledSpec.Load(scratch.Write("study.yaml", Study), sets).Run().Table("summary").Of("direct");
    }
}
