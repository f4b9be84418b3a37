using MtlSi.Data;
using MtlSi.Pipeline.Prediction;
using MtlSi.Pipeline.Tests.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests.Prediction;

public sealed class PredictorTests : IDisposable
{
    private static readonly string Stored = Places.InRepository(
        "tests/MtlSi.Pipeline.Tests/Prediction/Fixtures/model-version-1.json");

    private readonly LoadBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_stored_version_1_model_gives_the_predictions_worked_by_hand()
    {
        bench.File("new.csv", "W,site,X,age,hand,y 1,2.0,3,2,left,19.5 1,7,1,0,right, 1,1,,0,right,5");
        var (predictions, notices) = Predict(StoredSpec(), Stored, "new.csv");
        var task = Assert.Single(predictions);
        Assert.Equal([10 + 3 + 6 + 0.5 - 2, 10 + 2 - 1, double.NaN], task.Predicted);
        Assert.Equal((1, 1.0), (task.Scored, task.Accuracy.Mse.Value));
        Assert.Equal(
            [("unseen-level", "2"), ("incomplete-rows", "3")],
            notices.Select(notice => (notice.Code, notice.Subjects.Single())));
    }

    [Fact]
    public void A_model_is_written_as_it_is_read() =>
        Assert.Equal(
            File.ReadAllBytes(Stored)[..^1], ModelFile.Write(ModelFile.Read(new DataFile(Stored, "model.json"))));

    [Fact]
    public void A_transform_that_changed_since_the_fit_draws_a_warning()
    {
        bench.Npy("new.npy", "2, 3", [.1, .2, .3, .4, .5, .6]);
        var none = new CovariateFit(0, []);
        var model = new FittedModel(1, ["R1~R3"], ["data"], [new("y", [1], [], none, none, 1)]);
        foreach (var (transform, expected) in new[] { ("fisher-z", Math.Atanh(.2)), ("none", .2) })
        {
            var spec = bench.Spec(
                $"data: {{ file: old.npy, connectome: {{ order: nilearn, transform: {transform} }} }}", "tasks: [y]");
            var (predictions, notices) = Predict(
                spec, bench.Scratch.Write("model.json", ModelFile.Write(model)), "new.npy");
            Assert.Equal(expected, predictions[0].Predicted[0], 1e-12);
            Assert.Equal(transform == "none", notices.Any(notice => notice.Code == "transform-differs"));
        }
    }

    [Theory]
    [InlineData("w,site,xx,age,hand 1,1,1,1,left",
        "the model needs 1 column that the new data lack: 'x'; did you mean")]
    [InlineData("w,site,x,age,hand 1,1,1,1,left 1,1,n.d.,1,left", "new.csv:3: 'n.d.' in column 'x' is not a number")]
    public void Faulty_new_data_is_refused(string table, string message)
    {
        bench.File("new.csv", table);
        Assert.Contains(message, Assert.Throws<InputException>(() => Predict(StoredSpec(), Stored, "new.csv")).Message);
    }

    [Theory]
    [InlineData("\"version\":1", "\"version\":4,\"new\":[]", "the model has version 4")]
    [InlineData("[2,0,1]", "[2,0]", "not a whole fitted model")]
    [InlineData("\"slope\":0.25", "\"slope\":null", "not a whole fitted model")]
    [InlineData("4}]}", "", "not a whole fitted model")]
    public void A_newer_or_damaged_model_is_refused(string old, string replacement, string message)
    {
        var path = bench.Scratch.Write("model.json", File.ReadAllText(Stored).Replace(old, replacement));
        Assert.Contains(
            message, Assert.Throws<InputException>(() => ModelFile.Read(new DataFile(path, "model.json"))).Message);
    }

    [Theory]
    [InlineData("tasks: [a, b]", "covariates: factor(site) + age^2")]
    [InlineData("tasks: [a, { name: half, response: b / 2 }]",
        "covariates: factor(site)\npreprocess: { pca: 4, scale: true }")]
    [InlineData("tasks: { response: a, by: site }", "predictors: x* + hand + log(age)")]
    public void Predicting_the_test_rows_reproduces_the_test_scores(string tasks, string settings)
    {
        var random = new Random(5);
        string[] rows = [.. Enumerable.Range(0, 300).Select(i =>
        {
            var x = Enumerable.Range(0, 6).Select(_ => random.NextDouble()).ToArray();
            var a = (3 * x[0]) + (i % 3) + (i % 2) + x[4];
            return $"s{i},{i % 3},{(i % 2 == 0 ? "left" : "right")},{1 + x[5]},{x[0]},{x[1]},{x[2]},{x[3]},{a},"
                + $"{(i % 7 == 0 ? "" : a + x[1] + random.NextDouble())}";
        })];
        const string Header = "id,site,hand,age,x0,x1,x2,x3,a,b ";
        bench.File("t.csv", Header + string.Join(' ', rows));
        var spec = bench.Spec("data: { file: t.csv, id: id }", tasks, settings, "inference: { method: mle }");
        var outcome = Outcome.Of(bench.Scratch["spec.yaml"]);
        bench.File("new.csv", Header + string.Join(
            ' ',
            outcome.Table("rows.csv").Where(row => row["part"] == "test")
                .Select(row => rows[int.Parse(row["id"][1..])])));
        AssertScores(
            outcome,
            Predict(spec, bench.Scratch.Write("model.json", outcome.Text("model.json")), "new.csv").Predictions);
    }

    [Fact]
    public void Abides_test_scores_come_back_from_its_array_and_its_table()
    {
        var (spec, data) = (Places.Shared("cases/abide/spec.yaml"), Places.Shared("data/abide/"));
        var outcome = Outcome.Of(spec);
        bench.File("test.csv", "SUB_ID "
            + string.Join(' ',
                outcome.Table("rows.csv").Where(row => row["part"] == "test").Select(row => row["SUB_ID"])));
        var model = ModelFile.Read(
            new DataFile(bench.Scratch.Write("model.json", outcome.Text("model.json")), "model.json"));
        AssertScores(outcome, new Predictor(SpecReader.Load(spec), model, bench.Scratch.Folder)
            .Predict(
                [$"edges={data}tangent.npy", $"people={data}phenotypes.csv", "parts=test.csv"],
                [$"edges={data}subjects.txt"]));
    }

    [Fact]
    public void A_task_with_its_own_source_is_predicted_only_on_that_sources_file()
    {
        var spec = Places.Shared("cases/wine/spec.yaml");
        var model = bench.Scratch.Write("model.json", Outcome.Of(spec).Text("model.json"));
        var red = Assert.Single(
            Predict(SpecReader.Load(spec), model, "red=" + Places.Shared("data/wine/winequality-red.csv")).Predictions);
        Assert.Equal(("red", 1599), (red.Task, red.Scored));

        // On its training rows, a fit with an intercept has the response's mean.
        Assert.Equal(red.Observed.Average(), red.Predicted.Average(), 1e-9);
    }

    private static void AssertScores(Outcome outcome, TaskPredictions[] predictions)
    {
        var expected = outcome.Table("performance.csv");
        Assert.Equal(expected.Select(row => row["task"]), predictions.Select(task => task.Task));
        Assert.Contains(expected, row => row.Number("test_r") > 0.5);
        foreach (var (row, task) in expected.Zip(predictions))
        {
            Assert.Equal(row.Number("test_mse"), task.Accuracy.Mse.Value, 1e-6);
            Assert.Equal(row.Number("test_r"), task.Accuracy.R.Value, 1e-6);
        }
    }

    private LoadedSpec StoredSpec() =>
        bench.Spec(
            "data: old.csv", "tasks: [y]", "predictors: x + unused + hand + log(w)",
            "covariates: factor(site) + age^2");

    private (TaskPredictions[] Predictions, Notice[] Notices) Predict(LoadedSpec spec, string model, string data)
    {
        var predictor = new Predictor(spec, ModelFile.Read(new DataFile(model, "model.json")), bench.Scratch.Folder);
        return (predictor.Predict([data], []), predictor.Notices);
    }
}
