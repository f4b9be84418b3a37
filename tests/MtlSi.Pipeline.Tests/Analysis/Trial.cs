using MtlSi.Data;
using MtlSi.Numerics;
using MtlSi.Pipeline.Prediction;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests;

/// <summary>A made-up trial with deaths, grades, counts over person-time and a score. x1 bears on all.</summary>
internal sealed class Trial : IDisposable
{
    public const int Rows = 400;
    public const string Death = "{ name: death, response: status, time: days }";

    public static readonly string[] Grades = ["none", "mild", "moderate", "severe"];

    private readonly Dictionary<string, string[]> columns = [];

    public Trial(long seed = 1)
    {
        var random = new KeyedRandom(seed);
        double[] Normals() => [.. Enumerable.Range(0, Rows).Select(_ => random.NextNormal())];
        double[] Draw(ResponseFamily family, double[] eta) =>
            family.StudyLaw(eta, null, 0).Draw(Normals(), random).Values;

        var x = Array.ConvertAll(Arrays.Indices(6), _ => Normals());
        foreach (var (j, values) in x.Index())
            Set($"x{j + 1}", row => values[row]);
        Set("id", row => $"s{row + 1:D3}").Set("arm", row => row % 2 == 0 ? "control" : "drug");
        Set("site", row => "ABC"[row % 3]).Set("family", row => row / 4);
        double[] eta = [.. x[0].Select((value, row) => (0.6 * value) - (0.5 * (row % 2)))];

        var followed = (SurvivalResponse)ResponseFamily.Survival.StudyLaw(eta, 0.6, 0).Draw(Normals(), random);
        var days = Array.ConvertAll(followed.Times, time => Math.Ceiling(365 * time));
        Set("status", row => followed.Values[row]).Set("days", row => days[row]);
        Set("joined", row => row % 5 == 0 ? Math.Floor(days[row] * random.NextUniform()) : 0);
        var grades = Draw(ResponseFamily.Ordinal, eta);
        Set("grade", row => Grades[Math.Min((int)grades[row], 4) - 1]);

        // Follow-up is longer where x2 is high, so x2 seems to matter without the offset.
        var years = Array.ConvertAll(x[1], value => Math.Exp(0.5 * value));
        var falls = Draw(ResponseFamily.Poisson, eta.Minus(x[1].Times(-0.5)));
        Set("years", row => years[row]).Set("falls", row => falls[row]);
        Set("score", row => eta[row] + random.NextNormal());
    }

    public Scratch Folder { get; } = new();

    public string[] this[string column] => columns[column];

    public void Dispose() => Folder.Dispose();

    public Trial Set(string column, Func<int, object> cell)
    {
        columns[column] = [.. Enumerable.Range(0, Rows).Select(row => $"{cell(row)}")];
        return this;
    }

    public Trial Change(string column, int row, string cell) => Set(column, i => i == row ? cell : this[column][i]);

    public string Write(string file, Func<int, bool> keep, params string[] without)
    {
        string[] names = [.. columns.Keys.Except(without)];
        var rows = Enumerable.Range(0, Rows).Where(keep)
            .Select(row => string.Join(',', names.Select(name => this[name][row])));
        return Folder.Write(file, string.Join('\n', [string.Join(',', names), .. rows, ""]));
    }

    public Outcome Run(string tasks, params string[] sets)
    {
        Write("trial.csv", _ => true);
        Folder.Write("spec.yaml", $$"""
            version: 3
            data: { file: trial.csv, id: id }
            predictors: x*
            keep: factor(arm, control)
            tasks: [{{tasks}}]
            evaluate: { cross_validation: false }
            report: { formats: [] }
            """);
        return Outcome.Of(Folder["spec.yaml"], sets);
    }

    public string Mistake(string tasks, params string[] sets) =>
        Assert.Throws<InputException>(() => Run(tasks, sets)).Message;

    /// <summary>For the spec that last ran.</summary>
    public Predictor PredictorOf(Outcome outcome, params double[] times)
    {
        var model = ModelFile.Read(new DataFile(Folder.Write("model.json", outcome.Text("model.json")), "model.json"));
        return new(SpecReader.Load(Folder["spec.yaml"]), model, Folder.Folder) { Times = times };
    }
}
