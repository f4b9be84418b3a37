using MtlSi.Numerics;

namespace MtlSi.Pipeline.Tests;

/// <summary>
/// Seeded people. The score bends with age, differs by site, and rises with size and, on the drug, with the dose.
/// </summary>
internal sealed class Survey : IDisposable
{
    public const int Rows = 400;

    public Survey()
    {
        var random = new KeyedRandom(11);
        double Normal()
        {
            var value = new double[1];
            random.FillNormal(value);
            return value[0];
        }

        Lines = [["id", "age", "dose", "weight", "bmi", "noise", "site", "arm", "school", "score", "other", "ill"]];
        for (var i = 0; i < Rows; i++)
        {
            var age = Math.Round(20 + (60 * random.NextUniform()), 1);
            var dose = Math.Round(10 + (2 * Normal()), 2);
            var size = Normal();
            var (site, isDrug) = ((int)(4 * random.NextUniform()), random.NextUniform() < 0.4);
            var mean = Curve(age) + (site == 2 ? 1 : 0) + (0.4 * size) + (isDrug ? 0.5 * (dose - 10) : 0);
            Lines.Add(
            [
                $"s{i:000}", $"{age}", $"{dose}", $"{size + (0.1 * Normal()):F3}", $"{size + (0.1 * Normal()):F3}",
                $"{Normal():F3}", $"{"ABCD"[site]}", isDrug ? "drug" : "control", i % 2 == 0 ? "north" : "south",
                $"{mean + Normal():F3}", $"{Normal():F3}", mean + (1.5 * Normal()) > 1.5 ? "yes" : "no",
            ]);
        }
    }

    public Scratch Folder { get; } = new();

    /// <summary>The header, and then the rows.</summary>
    public List<string[]> Lines { get; }

    public static double Curve(double age) => Math.Pow((age - 50) / 20, 2);

    public void Dispose() => Folder.Dispose();

    public string[] Column(string name) => [.. Lines.Skip(1).Select(line => line[Array.IndexOf(Lines[0], name)])];

    /// <summary>Empties a column on every so many rows.</summary>
    public Survey Blank(string name, int every)
    {
        for (var row = every; row < Lines.Count; row += every)
            Lines[row][Array.IndexOf(Lines[0], name)] = "";
        return this;
    }

    public string Write(string keys)
    {
        Folder.Write("people.csv", string.Join('\n', Lines.Select(line => string.Join(',', line))));
        return Folder.Write("spec.yaml", $"version: 3\ndata: {{ file: people.csv, id: id }}\n{keys}\n");
    }

    public Outcome Run(string keys, params string[] sets) =>
        Outcome.Of(Write(keys), ["report.formats=[]", "evaluate.cross_validation=false", .. sets]);

    public string Mistake(string keys, params string[] sets) =>
        Assert.Throws<InputException>(() => Run(keys, sets)).Message;
}
