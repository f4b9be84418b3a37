using MathNet.Numerics.LinearAlgebra.Double;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests;

public sealed class KeepTests : IDisposable
{
    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Fact]
    public void With_all_components_a_kept_predictor_is_adjusted_as_for_the_columns_themselves()
    {
        string[] names = ["x1", "x2", "x3", "x4", "age"];
        var columns = names.Select(name => Array.ConvertAll(clinic.Column(name), double.Parse)).ToList();
        var d = DenseMatrix.OfColumnArrays([.. columns, Array.ConvertAll(columns[0], _ => 1.0)]);
        var expected = d.QR().Solve(DenseVector.OfArray(Array.ConvertAll(clinic.Column("score"), double.Parse)))[0];

        var kept = clinic.Run(
            "tasks=[score]", "keep=x1", "covariates=age", "predictors=x2 + x3 + x4", "preprocess.pca=3",
            "inference.target=full").Coefficients[0];
        Assert.Equal(("x1", "true", ""), (kept["predictor"], kept["kept"], kept["p_adjusted"]));
        Assert.Equal(expected, kept.Number("estimate"), 1e-9);
    }

    [Fact]
    public void A_kept_factor_gives_each_level_against_its_reference_and_works_in_contrasts()
    {
        var fromA = clinic.Run(
            "tasks=[score]", "keep=factor(site, A)", "covariates=age",
            "inference.contrasts={ gap: 'score[site=C] - score[site=B]' }");
        var fromB = clinic.Run("tasks=[score]", "keep=factor(site, B)", "covariates=age");
        var gap = fromA.Table("contrasts.csv")[0];
        var level = fromB.Coefficients.Single(row => row["predictor"] == "site=C");
        Assert.DoesNotContain(fromA.Coefficients, row => row["predictor"] == "site=A");
        Assert.All(
            ["ols_estimate", "ols_std_error", "df"],
            column => Assert.Equal(level.Number(column), gap.Number(column), 1e-8));
    }

    [Fact]
    public void A_kept_predictor_that_the_covariates_explain_is_named()
    {
        var site = clinic.Column("site");
        var outcome = clinic.Change("treated", (_, row) => site[row] == "A" ? "1" : "0").Run();
        Assert.Contains(
            "'treated' has no interval for every task",
            outcome.Notices.Single(one => one.Code == "kept-not-estimable").Message);
        Assert.DoesNotContain(outcome.Coefficients, row => row["predictor"] == "treated");
    }

    [Fact]
    public void A_contrast_on_a_covariate_says_to_keep_it()
    {
        string[] sets = ["inference.contrasts={ old: 'score[age]' }"];
        const string Advice = "'age' is a covariate, which gets no interval; move it from 'covariates' to 'keep'";
        Assert.Contains(
            Advice, Assert.Throws<InputException>(() => DataCheck.Run(SpecReader.Load(clinic.Write(), sets))).Message);
        Assert.Contains(Advice, clinic.Mistake(sets));
        Assert.Equal("true", clinic.Run([.. sets, "keep=treated + age"]).Table("contrasts.csv")[0]["estimable"]);
    }

    [Fact]
    public void A_comparison_that_cannot_infer_it_adjusts_for_it_and_says_so()
    {
        var outcome = clinic.Run("tasks=[score]", "compare=[mle]");
        Assert.Contains("kept-as-covariates", outcome.Codes);
        Assert.Equal(
            ["direct"], outcome.Coefficients.Where(row => row["predictor"] == "treated").Select(row => row["method"]));
    }
}
