using MtlSi.Pipeline.Running;

namespace MtlSi.Pipeline.Tests.Studies;

/// <summary>Short runs of version 3, each judged with its own Monte Carlo error.</summary>
[Trait("Category", "Slow")]
public class BorrowStudyTests
{
    private const double Floor = 0.935;

    [Fact]
    public void It_covers_the_true_coefficients_and_finds_more_than_ols_where_tasks_share_signals()
    {
        var summary = Run(3, "borrow, ols", 40, "n: 200, p: 20, tasks: 4, global_sparsity: 0.7, signal_size: 0.8");
        var borrow = summary.Of("borrow");
        Assert.InRange(borrow["true_coverage"], 0.95 - (3 * borrow["true_coverage_se"]), 1);
        Assert.InRange(borrow["fdr"], 0, 0.05 + (2 * borrow["fdr_se"]));
        Assert.True(borrow["true_discoveries"] > summary.Of("ols")["true_discoveries"]);
    }

    [Fact]
    public void Few_clusters_and_many_tasks_keep_the_false_discovery_rate()
    {
        const int Replications = 300;
        var row = Run(3, "borrow", Replications, "n: 120, p: 12, tasks: 12, global_sparsity: 1, cluster_size: 4, " +
            "cluster_correlation: 0.5, cluster_error_correlation: 0.8, between_share: 0.25")[0];
        Assert.InRange(row["fdr"], 0, 0.05 + (2 * Math.Sqrt(0.05 * 0.95 / Replications)));
    }

    [Theory]
    [InlineData("kept_true_coverage", "kept_correlation: 0.8, confounders: 5")]
    [InlineData("term_true_coverage", "factor_levels: 6, reference_share: 0.05, factor_effect: 1")]
    public void Version_3_holds_the_true_effects_that_version_2_misses(string column, string keys)
    {
        var design = $"n: 200, p: 12, tasks: 2, active: 0, {keys}";
        Assert.InRange(Run(2, "direct", 40, design)[0][column], 0, 0.8);
        Assert.All(Run(3, "borrow, direct", 40, design),
            row => Assert.InRange(row[column], Floor - (2 * row[$"{column}_se"]), 1));
    }

    [Theory]
    [InlineData("family: survival, censoring: 0.7")]
    [InlineData("family: ordinal")]
    [InlineData("family: poisson, offset_sd: 0.7")]
    [InlineData("weight_sd: 0.5")]
    public void Each_family_holds_its_true_coefficients(string keys)
    {
        var summary = Run(3, "borrow, direct", 25, $"n: 300, p: 8, tasks: 2, active: 3, signal_size: 1.5, {keys}");
        Assert.All(summary, row =>
        {
            Assert.InRange(row["true_coverage"], 0.95 - (3 * Math.Sqrt(0.05 * 0.95 / row["intervals"])), 1);
            Assert.InRange(row["true_discoveries"], 2, 6);
        });

        // Its model holds every signal, so the noiseless fit must give the true coefficients.
        Assert.Equal(summary.Of("borrow")["true_coverage"], summary.Of("borrow")["coverage"]);
    }

    private static Simulations.Row[] Run(int version, string methods, int replications, string design)
    {
        using var scratch = new Scratch();
        var spec = $$"""
            version: {{version}}
            study: { replications: {{replications}}, methods: [{{methods}}], design: { same_rows: true, {{design}} } }
            noise: { errors: robust }
            report: { formats: [] }
            """;
        return CompiledSpec.Load(scratch.Write("study.yaml", spec)).Run().Table("summary");
    }
}
