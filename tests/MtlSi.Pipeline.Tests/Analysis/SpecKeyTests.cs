namespace MtlSi.Pipeline.Tests;

/// <summary>Each key changes the file that it should, and leaves alone one that it should not.</summary>
public class SpecKeyTests
{
    private static readonly Lazy<Outcome> Plain = new(() => new SmallStudy().Run());

    [Theory]
    [InlineData("title=Another", "report.html", "coefficients.csv")]
    [InlineData("seed=1", "draws.csv", null)]
    [InlineData("seed=1", "rows.csv", null)]
    [InlineData("where=age < 1", "rows.csv", "draws.csv")]
    [InlineData("predictors=x* - x2", "coefficients.csv", "rows.csv")]
    [InlineData("covariates=age", "coefficients.csv", "rows.csv")]
    [InlineData("split={ train: 0.7, validation: 0.2, test: 0.1 }", "rows.csv", "draws.csv")]
    [InlineData("split.group_by=family", "rows.csv", "draws.csv")]
    [InlineData("split={ column: part }", "rows.csv", "draws.csv")]
    [InlineData("preprocess.pca=4", "coefficients.csv", "rows.csv")]
    [InlineData("preprocess.pca=80%", "coefficients.csv", "rows.csv", "preprocess.pca=95%")]
    [InlineData("preprocess.scale=true", "columns.csv", "draws.csv", "preprocess.pca=4")]
    [InlineData("noise.sd=2", "coefficients.csv", "draws.csv")]
    [InlineData("noise.errors=independent", "coefficients.csv", "tuning.csv")]
    [InlineData("noise.errors=robust", "coefficients.csv", "tuning.csv")]
    [InlineData("noise.cluster=family", "coefficients.csv", "tuning.csv", "noise.errors=robust")]
    [InlineData("selection.v=1.5", "tuning.csv", "draws.csv")]
    [InlineData("selection.penalty=sqrt(2 * log(p * K))", "tuning.csv", "draws.csv")]
    [InlineData("selection.ridge=0.5", "coefficients.csv", "draws.csv")]
    [InlineData("selection.max_weight=1", "tuning.csv", "draws.csv")]
    [InlineData("selection.tune.predict=estimate", "tuning.csv", "draws.csv")]
    [InlineData("selection.draws=draws.csv", "coefficients.csv", "rows.csv")]
    [InlineData("inference.method=mle", "columns.csv", "draws.csv", "preprocess.pca=4")]
    [InlineData("inference.target=full", "coefficients.csv", "tuning.csv")]
    [InlineData("inference.level=0.95", "coefficients.csv", "tuning.csv")]
    [InlineData("inference.adjust=holm", "coefficients.csv", "tuning.csv", "inference.adjust=bh",
        "selection.penalty=0.5")]
    [InlineData("inference.contrasts={ gap: 'a[x1] - b[x1]' }", "contrasts.csv", "coefficients.csv")]
    [InlineData("version=2", "coefficients.csv", null)]
    [InlineData("inference.adjust=fdr", "coefficients.csv", "tuning.csv", "version=2", "inference.adjust=bh")]
    [InlineData("keep=age", "coefficients.csv", "tuning.csv", "version=2")]
    [InlineData("evaluate.cross_validation=false", "performance.csv", "coefficients.csv", "version=2",
        "selection=null")]
    [InlineData("evaluate.folds=4", "performance.csv", "coefficients.csv", "version=2", "selection=null")]
    [InlineData("evaluate.repeats=1", "performance.csv", "coefficients.csv", "version=2", "selection=null")]
    [InlineData("evaluate.predictor=ridge", "model.json", "coefficients.csv")]
    [InlineData("evaluate.predictor=blend", "performance.csv", "coefficients.csv")]
    [InlineData("evaluate.nested=true", "performance.csv", "model.json", "version=2", "selection=null")]
    [InlineData("preprocess.pca=auto", "coefficients.csv", "rows.csv")]
    [InlineData("evaluate.other_draws=7", "stability.csv", "coefficients.csv")]
    [InlineData("compare=[lasso]", "tuning.csv", "draws.csv")]
    [InlineData("groups={ one: [a], two: [b, c] }", "coefficients.csv", "draws.csv", "groups={ one: [a, b], two: [c] }",
        "compare=[grouped]")]
    [Trait("Category", "Slow")]
    public void A_key_changes_what_it_should(string setting, string changed, string? same, params string[] background)
    {
        var before = background.Length == 0 ? Plain.Value : new SmallStudy().Run(background);
        var after = new SmallStudy().Run([.. background, setting]);
        Assert.NotEqual(before.Text(changed), after.Text(changed));
        if (same is not null)
            Assert.Equal(before.Text(same), after.Text(same));
    }

    [Theory]
    [InlineData("mse", "validation_mse", 1)]
    [InlineData("r", "validation_r", -1)]
    public void The_tuning_metric_picks_its_own_best_penalty(string metric, string column, int sign)
    {
        var path = new SmallStudy()
            .Run($"selection.tune.metric={metric}", "compare=[]", "selection.penalty=logspace(0.2, 6, 30)")
            .Table("tuning.csv");
        var best = path.Min(row => sign * row.Number(column));
        Assert.Equal(
            path.Last(row => sign * row.Number(column) <= best + 1e-11),
            Assert.Single(path, row => bool.Parse(row["chosen"])));
    }

    [Fact]
    public void The_level_changes_no_estimate_and_no_p_value()
    {
        static IEnumerable<string> Points(Outcome outcome) =>
            outcome.Coefficients.Select(row => $"{row["estimate"]} {row["p_value"]}");
        Assert.Equal(Points(Plain.Value), Points(new SmallStudy().Run("inference.level=0.99")));
    }

    [Fact]
    public void Holm_adjusts_within_each_task()
    {
        foreach (var family in new SmallStudy()
            .Run("inference.adjust=holm").Coefficients.GroupBy(row => (row["method"], row["task"])))
        {
            var least = family.MinBy(row => row.Number("p_value"));
            Assert.Equal(family.Count(), least.Number("p_adjusted") / least.Number("p_value"), 1e-9);
        }
    }
}
