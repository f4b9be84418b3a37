using MtlSi.Data;
using MtlSi.Pipeline.Prediction;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests.Loading;

/// <summary>Scale scores, and the reference levels of factors.</summary>
public sealed class ScaleTests : IDisposable
{
    private const string Data = "data: { quiz: d.csv }";

    private readonly LoadBench bench = new();

    public ScaleTests() =>
        bench.File("d.csv", "q1,q2,q3,q4,x,y 1,2,3,6,1,1 2,NA,4,3,2,5 NA,NA,5,1,3,2 NA,NA,NA,NA,4,7");

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("mean(q*)", "3 NaN NaN NaN")]
    [InlineData("sum(q?)", "12 NaN NaN NaN")]
    [InlineData("mean(q*, least = 3)", "3 3 NaN NaN")]
    [InlineData("mean(quiz.q*, least=1)", "3 3 3 NaN")]
    [InlineData("sum(Q*, least = 0.5)", "12 12 12 NaN")]
    [InlineData("sum(`q*`, least = 0.51)", "12 12 NaN NaN")]
    [InlineData("sum(q3, q4)", "9 7 6 NaN")]
    [InlineData("sum(q*, 6 - q3, least = 3)", "12 9.333 NaN NaN")]
    [InlineData("10 * mean(q1 * q2, q3**2, least = 1)", "55 160 250 NaN")]
    [InlineData("sum(is_missing(q1), q4 > 2)", "1 1 1 NaN")]
    public void A_score_is_the_mean_or_prorated_sum_of_the_items_present(string response, string expected)
    {
        var data = bench.Load(Data, "predictors: x", $"tasks: [\"{response}\", y]");
        Assert.Equal(expected, string.Join(' ', data.Tasks[0].Values.Select(value => Math.Round(value, 3))));
    }

    [Fact]
    public void The_items_of_a_response_are_named_and_are_not_predictors()
    {
        var data = bench.Load(Data, "tasks: [\"mean(q*, least = 1)\", y]");
        Assert.Equal(["x"], data.PredictorNames);
        Assert.Equal("q* stands for 4 columns: 'q1', 'q2', 'q3' and 'q4'.", data.Notice("scale-items").Message);
    }

    [Fact]
    public void A_score_serves_as_a_term_and_in_a_condition()
    {
        var data = bench.Load(Data, "where: sum(q*, least = 3) > 0", "predictors: x + mean(q*,least=2)", "tasks: [y]");
        Assert.Equal(["x", "mean(q*, least = 2)"], data.PredictorNames);
        Assert.Equal([1, 3, 2, 3], bench.Values(data));
    }

    [Theory]
    [InlineData("y - mean(y)", "works row by row")]
    [InlineData("mean(z*)", "'z*' matches no column")]
    [InlineData("mean(q1*q2, q3)", "for a product write q1 * q2")]
    [InlineData("mean(q*, least = 5)", "has only 4 items")]
    [InlineData("mean(q*, least = 2.5)", "as a count or a share")]
    [InlineData("mean(q*, least = x)", "as a count or a share")]
    [InlineData("log(q*)", "expected a name")]
    public void A_faulty_score_is_refused(string response, string message) =>
        Assert.Contains(message, bench.Refusal(Data, $"tasks: [\"{response}\"]"));

    [Theory]
    [InlineData("x10", "lack")]
    [InlineData("x11", "would take in 'x11'")]
    public void New_data_must_have_the_items_of_training(string toggled, string message)
    {
        var study = new SmallStudy();
        var path = study.Write(bench.Scratch);
        string[] sets = ["covariates=mean(x1*, least = 1)", "predictors=x2 + x3"];
        var json = bench.Scratch.Write("model.json", Outcome.Of(path, sets).Text("model.json"));
        var predictor = new Predictor(
            SpecReader.Load(path, sets), ModelFile.Read(new DataFile(json, "model.json")), bench.Scratch.Folder);
        Assert.Equal(SmallStudy.Rows, predictor.Predict(["data.csv"], [])[0].Scored);

        if (!study.Numbers.Remove(toggled))
            study.Numbers[toggled] = study.Numbers["x1"];
        study.Write(bench.Scratch);
        Assert.Contains(message, Assert.Throws<InputException>(() => predictor.Predict(["data.csv"], [])).Message);
    }

    [Theory]
    [InlineData("factor(dose, 2)", "dose=0", "dose=1")]
    [InlineData("factor(dose, ref = 1.0)", "dose=0", "dose=2")]
    [InlineData("factor(band,22-25)", "band=26-30", "band=it's 31+")]
    [InlineData("factor(band, \"it's 31+\")", "band=22-25", "band=26-30")]
    [InlineData("factor(54-2.0, 1)", "54-2.0=0", "54-2.0=2")]
    [InlineData("factor(dose > 0, true)", "dose > 0=0")]
    public void The_reference_is_the_level_with_no_indicator(string term, params string[] indicators)
    {
        var draws = Dosed().Run($"predictors=x1 + {term}", "covariates=age").Table("draws.csv");
        Assert.Equal(["x1", .. indicators], draws.Select(row => row["predictor"]));
    }

    [Fact]
    public void Swapping_the_reference_of_two_levels_swaps_the_sign()
    {
        double Effect(int reference) =>
            Dosed().Run($"predictors=factor(dose > 0, {reference})", "covariates=age + x1 + x2")
            .Coefficients.First(row => row["task"] == "a").Number("ols_estimate");
        Assert.Equal(7.5, Effect(0), 1.0);
        Assert.Equal(Effect(0), -Effect(1), 1e-9);
    }

    [Fact]
    public void An_unknown_reference_is_refused_with_the_levels() => Assert.Contains(
        "its levels are '0', '1' and '2'",
        Assert.Throws<InputException>(() => Dosed().Run("predictors=factor(dose, 3)")).Message);

    private static SmallStudy Dosed()
    {
        string[] bands = ["22-25", "26-30", "it's 31+"];
        var study = new SmallStudy().Change("a", (value, row) => value + (5 * (row % 3)));
        study.Numbers["dose"] = study.Numbers["54-2.0"] =
            [.. Enumerable.Range(0, SmallStudy.Rows).Select(row => row % 3.0)];
        study.Texts["band"] = [.. study.Numbers["dose"].Select(dose => bands[(int)dose])];
        return study;
    }
}
