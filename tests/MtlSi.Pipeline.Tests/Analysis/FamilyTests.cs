using MtlSi.Data;
using MtlSi.Pipeline.Prediction;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests;

public sealed class FamilyTests : IDisposable
{
    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("no", "yes", "yes", 1)]
    [InlineData("control", "case", "case", 1)]
    [InlineData("b", "a", "b", -1)]
    [InlineData("9", "10", "10", 1)]
    [InlineData("-1", "-2", "-1", -1)]
    public void Two_values_make_a_task_binomial_and_the_run_names_the_event(
        string zero, string one, string usual, int sign)
    {
        var expected = clinic.Run("tasks=[ill]").Coefficients[0].Number("estimate");
        clinic.Change("ill", (cell, _) => cell switch { "0" => zero, "1" => one, _ => cell });
        var outcome = clinic.Run("tasks=[ill]");
        Assert.Contains(
            $"the event is '{usual}'",
            Assert.Single(outcome.Notices, notice => notice.Code == "family-binomial").Message);
        Assert.Equal(sign * expected, outcome.Coefficients[0].Number("estimate"), 1e-8);
        Assert.Equal(
            -expected, clinic.Run($"tasks=[{{ name: ill, event: '{zero}' }}]").Coefficients[0].Number("estimate"),
            1e-8);
    }

    [Fact]
    public void Two_values_stay_a_measurement_in_version_1_or_when_asked()
    {
        Assert.Equal("gaussian", clinic.Run("tasks=[{ name: ill, family: gaussian }]").Coefficients[0]["family"]);
        Assert.Equal(
            "gaussian",
            clinic.Run("version=1", "inference.method=direct", "noise=null", "tasks=[ill]").Coefficients[0]["family"]);
    }

    [Theory]
    [InlineData("ill", "2", "the response 'ill' is '2', a third value beside '0' and '1'")]
    [InlineData("visits", "-1", "the response 'visits' is -1, but a poisson task counts")]
    [InlineData("visits", "0.5", "the response 'visits' is 0.5, but a poisson task counts")]
    public void A_value_outside_the_family_is_an_error_that_names_its_row(
        string column, string value, string message) =>
        Assert.Contains(
            $"clinic.csv:18: {message}", clinic.Change(column, (cell, row) => row == 16 ? value : cell).Mistake());

    [Theory]
    [InlineData("cannot fit the binomial task 'ill'; set inference.method: auto", "inference.method=exact",
        "keep=null")]
    [InlineData("cannot fit the poisson task 'visits'; take it out of 'compare'", "compare=[mle]")]
    [InlineData("task 'ill' is binomial, which only the methods borrow, direct and ols can fit", "tasks=[ill]",
        "compare=[lasso]")]
    [InlineData("set inference.method: auto, or move the terms to 'covariates'", "tasks=[score]",
        "inference.method=mle")]
    [InlineData("is never 'sick'; its values are '0' and '1'", "tasks=[{ name: ill, event: sick }]")]
    public void A_mistake_names_the_way_out(string message, params string[] sets) =>
        Assert.Contains(message, clinic.Mistake(sets));

    [Fact]
    public void Separation_and_a_site_with_no_events_give_finite_results()
    {
        var (x1, site) = (clinic.Column("x1"), clinic.Column("site"));
        clinic.Change("ill", (_, row) => double.Parse(x1[row]) > 1 ? "1" : "0");
        clinic.Change("visits", (cell, row) => site[row] == "C" ? "0" : cell);
        var outcome = clinic.Run("evaluate={ cross_validation: true, repeats: 1 }");
        Assert.All(
            outcome.Coefficients, row => Assert.True(double.IsFinite(row.Number("upper") - row.Number("lower"))));
        Assert.InRange(
            outcome.Coefficients.Single(row => (row["task"], row["predictor"]) == ("ill", "x1")).Number("lower"), 1,
            1000);
        Assert.InRange(outcome.Table("performance.csv")[1].Number("auc"), 0.98, 1);
    }

    [Fact]
    public void Few_events_and_ignored_overdispersion_are_warned_of()
    {
        Assert.Contains("overdispersed", clinic.Run("noise={ errors: correlated }").Codes);
        clinic.Change("ill", (cell, row) => row % 5 == 0 ? cell : "0");
        Assert.Contains(
            "task 'ill'", Assert.Single(clinic.Run().Notices, notice => notice.Code == "few-events").Message);
    }

    [Theory]
    [InlineData("preprocess.scale=false")]
    [InlineData("preprocess.pca=12")]
    public void Predict_gives_the_probabilities_and_means_that_scored_the_test_rows(string setting)
    {
        clinic.Change("ill", (cell, _) => cell switch { "0" => "no", "1" => "yes", _ => cell });
        string[] sets = [setting, "split={ test: 0.3 }", "inference.contrasts=null"];
        var outcome = clinic.Run(sets);
        var parts = outcome.Table("rows.csv");
        var held = clinic.Lines.Where((_, line) => line == 0 || parts[line - 1]["part"] == "test");
        clinic.Folder.Write("new.csv", string.Join('\n', held.Select(line => string.Join(',', line))));
        var model = ModelFile.Read(
            new DataFile(clinic.Folder.Write("model.json", outcome.Text("model.json")), "model.json"));
        var predictions = new Predictor(SpecReader.Load(clinic.Write(), sets), model, clinic.Folder.Folder)
            .Predict(["new.csv"], []);

        Assert.Equal(2, model.Version);
        Assert.All(predictions[1].Predicted, probability => Assert.InRange(probability, 0.001, 0.999));
        Assert.Equal(1, predictions[2].Predicted.Average() / predictions[2].Observed.Average(), 0.25);
        Assert.All(outcome.Table("performance.csv").Zip(predictions), pair =>
        {
            Assert.Equal(pair.First.Number("test_mse"), pair.Second.Accuracy.Mse.Value, 1e-9);
            Assert.Equal(pair.First.Number("auc"), pair.Second.Accuracy.Auc.Value, 1e-9);
            Assert.Equal(pair.First.Number("deviance"), pair.Second.Accuracy.Deviance.Value, 1e-9);
        });
    }
}
