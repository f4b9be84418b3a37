using MtlSi.Numerics;

namespace MtlSi.Pipeline.Tests;

/// <summary>A synthetic study with three correlated scores, as columns that a test may change before it runs.</summary>
internal sealed class SmallStudy
{
    public const int Rows = 240, Predictors = 10;

    public SmallStudy()
    {
        var random = new KeyedRandom(0, "small study");
        double[] Normals(int count = Rows) => [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
        string[] Labels(Func<int, string> label) => [.. Enumerable.Range(0, Rows).Select(label)];
        var (age, shared, common) = (Normals(), Normals(), Normals());
        Numbers["age"] = age;
        for (var j = 1; j <= Predictors; j++)
            Numbers[$"x{j}"] = [.. Normals()
                .Select((own, i) => (own + (0.4 * shared[i]) + (0.2 * age[i])) * (j == 1 ? 10 : j))];
        foreach (var (task, own) in new[] { ("a", "x2"), ("b", "x3"), ("c", "x4") })
        {
            Numbers[task] = [.. Normals().Select((error, i) =>
                (0.1 * Numbers["x1"][i]) - (0.15 * Numbers[own][i]) + (0.5 * age[i]) + error + (0.7 * common[i]))];
            Draws[task] = Normals(Predictors);
        }

        Texts["id"] = Labels(i => $"s{i:000}");
        Texts["site"] = Labels(i => $"site{i % 3}");
        Texts["family"] = Labels(i => $"f{i / 2}");
        Texts["part"] = Labels(i => i < 160 ? "train" : i < 200 ? "validation" : "test");
    }

    public Dictionary<string, double[]> Numbers { get; } = [];

    public Dictionary<string, string[]> Texts { get; } = [];

    public Dictionary<string, double[]> Draws { get; } = [];

    public bool ReverseRows { get; init; }

    public bool ReverseColumns { get; init; }

    public SmallStudy Change(string column, Func<double, int, double> change)
    {
        Numbers[column] = [.. Numbers[column].Select(change)];
        return this;
    }

    public string Write(Scratch folder)
    {
        var columns = Texts.Concat(
            Numbers.Select(pair => KeyValuePair.Create(pair.Key, pair.Value.Select(value => $"{value:R}").ToArray())))
                .ToList();
        var rows = Enumerable.Range(0, Rows).ToList();
        if (ReverseColumns)
            columns.Reverse();
        if (ReverseRows)
            rows.Reverse();
        folder.Write("data.csv", string.Join('\n',
            rows.Select(i => string.Join(',', columns.Select(column => column.Value[i])))
                .Prepend(string.Join(',', columns.Select(column => column.Key)))));
        folder.Write("draws.csv", string.Join('\n', Enumerable.Range(0, Predictors)
            .Select(j => $"x{j + 1},{string.Join(',', Draws.Values.Select(own => $"{own[j]:R}"))}")
            .Prepend("predictor,a,b,c")));
        return folder.Write("spec.yaml", """
            version: 1
            data:
              people: { file: data.csv, id: id }
            predictors: x*
            covariates: age + site
            tasks: [a, b, c]
            selection:
              penalty: logspace(1, 4, 6)
            """);
    }

    public Outcome Run(params string[] sets)
    {
        using var folder = new Scratch();
        return Outcome.Of(Write(folder), sets);
    }
}
