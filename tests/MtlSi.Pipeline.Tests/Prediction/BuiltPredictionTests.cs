using MtlSi.Data;
using MtlSi.Pipeline.Prediction;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests.Prediction;

/// <summary>A stored model rebuilds its splines and interactions.</summary>
public sealed class BuiltPredictionTests : IDisposable
{
    private const string Terms = "predictors: spline(age, 4):arm + site:dose + weight + spline(exp(bmi), 2)";

    private readonly Survey survey = new();

    public void Dispose() => survey.Dispose();

    [Theory]
    [InlineData($"{Terms}\ntasks: [sc*, ill]")]
    [InlineData($"{Terms}\ntasks: score\ninference: {{ method: direct }}\npreprocess: {{ pca: 12, scale: true }}")]
    [InlineData($"{Terms}\ntasks: {{ response: score, by: school }}\npreprocess: {{ incomplete: impute }}")]
    [InlineData("keep: arm:dose\ncovariates: spline(age, 3):site\npredictors: weight:arm\ntasks: [score, ill]\n"
        + "preprocess: { incomplete: impute }\ninference: { method: ols }")]
    [InlineData("predictors: weight + dose + arm\npreprocess: { pca: 2, incomplete: impute }\n"
        + "tasks: [age, { name: score, covariates: \"spline(age, 3) + site\" }]")]
    public void New_rows_are_scored_as_the_test_rows_were(string keys)
    {
        if (keys.Contains("impute"))
            survey.Blank("age", every: 9).Blank("dose", every: 11).Blank("arm", every: 13);
        var run = survey.Run($"{keys}\nsplit: {{ train: 0.75, test: 0.25 }}");
        var held = run.Table("rows.csv").Where(row => row["part"] == "test").Select(row => row["id"]).ToHashSet();
        var lines = survey.Lines.Where(line => line[0] == "id" || held.Contains(line[0]));
        var predictions = Predict(run.Text("model.json"), lines);

        var scores = run.Scores;
        Assert.Equal(scores.Select(row => row["task"]), predictions.Select(task => task.Task));
        Assert.All(
            scores.Zip(predictions),
            pair => Assert.Equal(pair.First.Number("test_mse"), pair.Second.Accuracy.Mse.Value, 1e-8));
        Assert.Contains(scores, row => row.Number("test_r") > 0.1);
    }

    [Fact]
    public void A_gap_in_a_part_gives_no_prediction_and_a_broken_term_is_refused()
    {
        var model = survey.Run($"{Terms}\ntasks: score").Text("model.json");
        Assert.StartsWith("{\"version\":3,", model);
        var predicted = Predict(model, survey.Blank("age", every: 2).Lines.Take(3))[0].Predicted;
        Assert.Equal([false, true], predicted.Select(double.IsNaN));
        var broken = model.Replace("\"knots\":[", "\"knots\":[1000,");
        var error = Assert.Throws<InputException>(() => Predict(broken, survey.Lines));
        Assert.Contains("not a whole fitted model", error.Message);
    }

    private TaskPredictions[] Predict(string model, IEnumerable<string[]> lines)
    {
        var folder = survey.Folder;
        folder.Write("new.csv", string.Join('\n', lines.Select(line => string.Join(',', line))));
        var stored = ModelFile.Read(new DataFile(folder.Write("model.json", model), "model.json"));
        return new Predictor(SpecReader.Load(folder["spec.yaml"]), stored, folder.Folder).Predict(["new.csv"], []);
    }
}
