namespace MtlSi.Cli.Tests;

/// <summary>What users stored with release 0.1.0 still works.</summary>
public sealed class FirstReleaseTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("meats")]
    [InlineData("clinic")]
    [InlineData("connectome")]
    [InlineData("study")]
    public void Its_locks_verify(string name) =>
        Assert.Contains("Verified", Workspace.Call("verify", Stored($"{name}.yaml")).Succeeded().Output);

    [Theory]
    [InlineData("plain", "new-meats.csv")]
    [InlineData("meats", "new-meats.csv")]
    [InlineData("clinic", "new-clinic.csv")]
    public void Its_models_predict_the_same_numbers(string name, string data) =>
        AssertPredictions(name, "--data", Stored(data));

    [Fact]
    public void Its_model_with_a_pca_and_covariates_predicts_the_same_numbers() => AssertPredictions(
        "connectome",
        "--data", "edges=" + Places.KnownCase("formats/rows.npy"),
        "--ids", "edges=" + Places.KnownCase("formats/subjects.txt"),
        "--data", "people=" + Places.KnownCase("formats/participants.tsv"));

    [Theory]
    [InlineData("run", "plain", "plain")]
    [InlineData("run", "meats", "meats")]
    [InlineData("run", "clinic", "clinic")]
    [InlineData("run", "connectome", "connectome")]
    [InlineData("run", "study", "study")]
    [InlineData("calibrate", "plain", "plain-calibration")]
    public void Its_specs_and_templates_still_give_every_value_that_they_gave(
        string command, string spec, string folder)
    {
        Workspace.Call(command, Stored($"{spec}.yaml"), "--out", scratch["out"], "--cache", scratch["cache"])
            .Succeeded();
        var names = Directory.GetFiles(Stored($"written/{folder}")).Select(Path.GetFileName).ToList();
        Assert.Contains("results.json", names);
        Assert.All(names.Except(["model.json", "predictions.csv"]), name =>
        {
            var stored = Stored($"written/{folder}/{name}");
            var current = scratch[$"out/{name}"];
            if (Path.GetFileNameWithoutExtension(name) == "report")
                Assert.Empty(Lines(stored).Except(Lines(current)));
            else
                StoredValues.AssertKept(stored, current);
        });
    }

    // Where LaTeX may break a long word is no value.
    private static IEnumerable<string> Lines(string path) =>
        File.ReadLines(path).Select(line => line.Replace(@"\allowbreak{}", "").Replace(@"\penalty5000{}", ""));

    private static string Stored(string path) =>
        Places.InRepository($"tests/MtlSi.Cli.Tests/Fixtures/release-0.1.0/{path}");

    private void AssertPredictions(string name, params string[] data)
    {
        var model = Stored($"written/{name}/model.json");
        Workspace.Call(["predict", Stored($"{name}.yaml"), "--model", model, "--out", scratch["new.csv"], .. data])
            .Succeeded();
        StoredValues.AssertKept(Stored($"written/{name}/predictions.csv"), scratch["new.csv"]);
    }
}
