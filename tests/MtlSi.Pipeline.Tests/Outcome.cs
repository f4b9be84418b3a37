using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MtlSi.Pipeline.Running;

namespace MtlSi.Pipeline.Tests;

/// <summary>A spec run in this process with no cache, and its result files as tables.</summary>
internal sealed partial record Outcome(RunResult Result)
{
    private static readonly string[] Labels =
        ["method", "task", "predictor", "contrast", "region_a", "region_b", "network_a", "network_b"];

    public Notice[] Notices => Result.Output.Notices;

    public string[] Codes => [.. Notices.Select(notice => notice.Code)];

    public CsvRow[] Coefficients => Table("coefficients.csv");

    /// <summary>Each task's row of performance.csv for the model that predicts.</summary>
    public CsvRow[] Scores => [.. Table("performance.csv").DistinctBy(row => row["task"])];

    /// <summary>What the terminal shows and then all findings, on one line.</summary>
    public string Findings => Regex.Replace(
        string.Join(' ', JsonNode.Parse(Text("results.json"))["findings"].AsArray().Prepend(Result.Output.Findings)),
        @"\s+", " ");

    public static Outcome Of(string spec, params string[] sets) => new(CompiledSpec.Load(spec, sets).Run());

    public static CsvRow[] Parse(string csv)
    {
        var lines = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line =>
                Cell().Matches(line.TrimEnd('\r')).Select(cell => cell.Groups[1].Value.Replace("\"\"", "\""))
                .ToArray()).ToArray();
        return [.. lines.Skip(1).Select(cells => new CsvRow(lines[0].Zip(cells).ToDictionary()))];
    }

    public string Text(string file) => Result.Text(file);

    public CsvRow[] Table(string file) => Parse(Text(file));

    /// <summary>
    /// Compares intervals with a known case's, within its stated tolerances. The rows must be the same for each method
    /// that both have, and every method in <paramref name="methods"/> must be among those.
    /// </summary>
    public void AssertIntervals(string expectedPath, string file, params string[] methods)
    {
        var expected = Parse(File.ReadAllText(expectedPath))
            .Where(row => !row.Has("method") || methods.Contains(row["method"])).ToArray();
        string Key(CsvRow row) => string.Join('|', Labels.Where(expected[0].Has).Select(label => row[label]));
        var actual = Table(file).Where(row => !row.Has("method") || methods.Contains(row["method"])).ToDictionary(Key);
        Assert.All(methods, method => Assert.Contains(expected, row => row["method"] == method));
        Assert.Equal(expected.Select(Key).Order(), actual.Keys.Order());
        Assert.All(expected, row =>
        {
            var (found, error) = (actual[Key(row)], row.Number("ols_std_error"));
            var tolerance = row.Cells.GetValueOrDefault("method") switch
            {
                "exact" or "direct" => 0.02,
                "borrow" => 1e-5,
                _ => 1e-4,
            };
            if (row.Has("weight"))
                AssertAsBorrowRequires(row, found);
            if (row.Has("df"))
                AssertAsDirectRequires(row, found);
            foreach (var column in new[] { "estimate", "lower", "upper" })
                Assert.Equal(row.Number(column), found.Number(column), tolerance * error);
            if (row.Has("ols_estimate"))
                Assert.Equal(row.Number("ols_estimate"), found.Number("ols_estimate"), 1e-4 * error);
            Assert.Equal(error, found.Number("ols_std_error"), 1e-4 * error);
            if (row.Has("p_value"))
                Assert.Equal(row.Number("p_value"), found.Number("p_value"), tolerance);
        });
    }

    /// <summary>
    /// Compares the map with a known case's sample of it, to a millionth of each task's largest value.
    /// </summary>
    public void AssertEdges(string expectedPath)
    {
        static (string, string, string) Key(CsvRow row) => (row["region_a"], row["region_b"], row["task"]);
        var (expected, actual) = (Parse(File.ReadAllText(expectedPath)), Table("edges.csv").ToDictionary(Key));
        Assert.NotEmpty(expected);
        foreach (var task in expected.GroupBy(row => row["task"]))
        {
            var largest = task.Max(row => Math.Abs(row.Number("estimate")));
            Assert.All(
                task, row => Assert.Equal(row.Number("estimate"), actual[Key(row)].Number("estimate"), 1e-6 * largest));
        }
    }

    private static void AssertAsDirectRequires(CsvRow expected, CsvRow found)
    {
        foreach (var column in new[] { "ols_estimate", "ols_std_error", "df" }.Where(expected.Has))
            Assert.Equal(1, found.Number(column) / expected.Number(column), 1e-6);
        foreach (var column in new[] { "p_value", "p_adjusted" }.Where(expected.Has))
            Assert.Equal(expected.Number(column), found.Number(column), 0.01);
    }

    private static void AssertAsBorrowRequires(CsvRow expected, CsvRow found)
    {
        Assert.Equal(expected["discovery"], found["discovery"], ignoreCase: true);
        foreach (var column in new[] { "p_value", "weight", "ols_p_value" })
        {
            var tolerance = 1e-5 * double.MaxNumber(0, expected.Number(column));
            Assert.Equal(expected.Number(column), found.Number(column), tolerance);
        }
    }

    [GeneratedRegex("(?<=^|,)(?:\"(?<1>(?:[^\"]|\"\")*)\"|(?<1>[^,]*))")]
    private static partial Regex Cell();
}

internal sealed record CsvRow(Dictionary<string, string> Cells)
{
    public string this[string column] => Cells[column];

    public bool Has(string column) => Cells.ContainsKey(column);

    public double Number(string column) => Cells[column] switch
    {
        "" or "NA" => double.NaN,
        "Inf" => double.PositiveInfinity,
        var text => double.Parse(text),
    };

    public override string ToString() => string.Join(',', Cells.Values);
}
