using System.Text.Json.Nodes;
using MtlSi.Data;
using MtlSi.Pipeline.Prediction;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests.Loading;

/// <summary>Against the same study with its gaps filled by hand.</summary>
public sealed class ImputeTests
{
    private const string Impute = "preprocess.incomplete=impute";
    private const string GivenSplit = "split={ column: part }";
    private const int TrainingRows = 160;

    [Theory]
    [InlineData("preprocess.pca=none")]
    [InlineData("preprocess.pca=6")]
    [InlineData("tasks={ response: a, by: school }")]
    public void The_fit_and_its_predictions_are_those_of_data_filled_with_training_means(string set)
    {
        var isBy = set.Contains("by:");
        string[] sets = [GivenSplit, set, "predictors=x* + mood"];
        var (imputed, predicted) = RunAndPredict(Holed(), [.. sets, Impute]);
        var (byHand, expected) = RunAndPredict(Filled(Holed(), isBy), [.. sets, "covariates=age + site + gap"]);

        Assert.NotEmpty(byHand.Coefficients);
        Assert.Equal(
            byHand.Coefficients.Select(row => row["predictor"]), imputed.Coefficients.Select(row => row["predictor"]));
        Assert.All(byHand.Coefficients.Zip(imputed.Coefficients), rows =>
            Assert.Equal(rows.First.Number("lower"), rows.Second.Number("lower"), 1e-6));
        Assert.Equal(expected.Length, predicted.Length);
        Assert.All(expected.Zip(predicted), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
        Assert.Equal(2, (int)JsonNode.Parse(imputed.Text("model.json"))["version"]);
        Assert.Equal(1, (int)JsonNode.Parse(byHand.Text("model.json"))["version"]);
    }

    [Fact]
    public void Test_rows_do_not_reach_the_fit()
    {
        var changed = Holed().Change("x1", (value, row) => row >= 200 ? value + 100 : value);
        Assert.Equal(
            Holed().Run(GivenSplit, Impute).Text("model.json"), changed.Run(GivenSplit, Impute).Text("model.json"));
    }

    [Fact]
    public void The_shares_are_reported_and_one_above_a_fifth_is_warned_of()
    {
        var outcome = Holed().Run(Impute);
        var shares = JsonNode.Parse(outcome.Text("results.json"))["imputed"].AsArray()
            .Select(column => $"{column["column"]} {column["role"]} {column["rows"]} {column["share"]}");
        Assert.Equal(
            ["x1 predictor 60 0.25", "x2 predictor 48 0.2", "age covariate 30 0.125", "site covariate 24 0.1"], shares);
        Assert.Contains("in 'x1' (25%).", outcome.Notices.Single(notice => notice.Code == "much-imputed").Message);
        Assert.Contains("Imputed values", outcome.Text("report.html"));
    }

    [Fact]
    public void A_response_is_never_imputed()
    {
        var outcome = Holed().Change("a", (value, row) => row < 10 ? double.NaN : value).Run(GivenSplit, Impute);
        var tasks = JsonNode.Parse(outcome.Text("results.json"))["tasks"].AsArray();
        Assert.Equal([TrainingRows - 10, TrainingRows, TrainingRows], tasks.Select(task => (int)task["train_rows"]));
    }

    [Fact]
    public void A_column_that_was_whole_in_training_is_imputed_in_new_rows()
    {
        using var folder = new Scratch();
        var study = new SmallStudy();
        var spec = study.Write(folder);
        var model = Outcome.Of(spec, GivenSplit, Impute).Text("model.json");
        var mean = study.Numbers["x1"][..TrainingRows].Average();
        study.Change("x1", (_, _) => mean).Write(folder);
        var expected = Predict(folder, model, []);
        study.Change("x1", (_, _) => double.NaN).Write(folder);
        Assert.All(expected.Zip(Predict(folder, model, [])), pair => Assert.Equal(pair.First, pair.Second, 1e-10));
    }

    [Theory]
    [InlineData(24, false)]
    [InlineData(25, true)]
    public void Dropping_over_a_tenth_of_the_rows_names_the_column_and_the_way_out(int lacking, bool suggests)
    {
        var outcome = new SmallStudy().Change("x7", (value, row) => row < lacking ? double.NaN : value)
            .Run("preprocess.incomplete=drop-rows");
        var message = outcome.Notices.Single(notice => notice.Code == "incomplete-rows").Message;
        Assert.Contains($"'x7' ({lacking})", message);
        Assert.Equal(suggests, message.Contains("impute"));
    }

    private static SmallStudy Holed()
    {
        var study = new SmallStudy()
            .Change("x1", (value, row) => row % 4 == 0 ? double.NaN : value + (20 * (row / 3 % 2)))
            .Change("x2", (value, row) => row % 5 == 1 ? double.NaN : value)
            .Change("age", (value, row) => row % 8 == 2 ? double.NaN : value)
            .Change("b", (value, row) => value + (row % 7 == 0 ? 3 : 0) + (row % 8 == 2 ? 2 : 0));
        study.Texts["site"] = [.. study.Texts["site"].Select((site, row) => row % 10 == 3 ? "" : site)];
        study.Texts["mood"] =
            [.. study.Texts["id"].Select((_, row) => row % 7 == 0 ? "" : row % 7 < 3 ? "low" : "high")];
        study.Texts["school"] = [.. study.Texts["id"].Select((_, row) => $"school{row / 3 % 2}")];
        return study;
    }

    private static SmallStudy Filled(SmallStudy study, bool isBySchool)
    {
        var schools = study.Texts["school"];
        study.Numbers["gap"] = [.. study.Numbers["age"].Select(age => double.IsNaN(age) ? 1.0 : 0)];
        foreach (var name in new[] { "x1", "x2", "age" })
        {
            var training = study.Numbers[name][..TrainingRows];
            double Mean(int row) => training
                .Where((value, other) => !double.IsNaN(value) && (!isBySchool || schools[other] == schools[row]))
                .Average();
            study.Change(name, (value, row) => double.IsNaN(value) ? Mean(row) : value);
        }

        foreach (var name in new[] { "site", "mood" })
            study.Texts[name] = [.. study.Texts[name].Select(level => level == "" ? "(missing)" : level)];
        return study;
    }

    private static (Outcome, double[]) RunAndPredict(SmallStudy study, string[] sets)
    {
        using var folder = new Scratch();
        var outcome = Outcome.Of(study.Write(folder), sets);
        return (outcome, Predict(folder, outcome.Text("model.json"), sets));
    }

    private static double[] Predict(Scratch folder, string model, string[] sets)
    {
        var fitted = ModelFile.Read(new DataFile(folder.Write("model.json", model), "model.json"));
        var predictor = new Predictor(SpecReader.Load(folder["spec.yaml"], sets), fitted, folder.Folder);
        double[] predicted = [.. predictor.Predict(["data.csv"], []).SelectMany(task => task.Predicted)];
        Assert.All(predicted, value => Assert.True(double.IsFinite(value)));
        return predicted;
    }
}
