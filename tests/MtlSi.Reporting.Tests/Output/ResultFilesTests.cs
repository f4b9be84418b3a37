using System.Text.Json.Nodes;
using System.Xml.Linq;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Tests.Output;

public class ResultFilesTests
{
    [Fact]
    public void Equal_results_give_equal_bytes_on_any_number_of_threads()
    {
        static ResultFile[] Render(int jobs)
        {
            using var budget = Work.Begin(jobs, CancellationToken.None);
            return new Rendered(Samples.Everything(["a", "b", "c"])).Files;
        }

        var (one, four) = (Render(1), Render(4));
        Assert.Equal(one.Select(file => file.Name), four.Select(file => file.Name));
        Assert.All(one.Zip(four), pair => Assert.Equal(pair.First.Bytes, pair.Second.Bytes));
    }

    [Fact]
    public void Subject_ids_are_in_rows_csv_alone()
    {
        const string Where = "age > 6 and id not in ['sub-90555', 90556]";
        var results = Samples.Everything(["a", "b"]);
        var files = new Rendered(results with
        {
            Settings = results.Settings with { Where = Where },
            RowSteps = [new($"where {Where}", 100, 2)],
            Notices = [.. results.Notices, Notice.Warning("unseen", "where: no row has the value 'sub-90555'.")],
            Provenance = results.Provenance with { ResolvedSpec = $"version: 1\nwhere: \"{Where}\"\nseed: 0\n" },
        });
        Assert.Equal(
            ["rows.csv"], files.Names.Where(name => files[name].Contains("sub-90") || files[name].Contains(" 90556")));
        Assert.Contains("seed: 0", files["report.html"]);
    }

    [Fact]
    public void Test_rows_are_not_listed_in_the_order_of_their_subjects()
    {
        var results = Samples.Analysis();
        var score = results.Main().Test[0];
        var listed = JsonNode.Parse(new Rendered(results)["results.json"])["predictions"][0];
        double[] Listed(string name) => [.. listed[name].AsArray().GetValues<double>()];
        Assert.Equal(score.Observed.Zip(score.Predicted).Order(), Listed("observed").Zip(Listed("predicted")));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(0)]
    [InlineData(1e-300)]
    [InlineData(-1e300)]
    public void Extreme_numbers_give_valid_json_and_figures(double x)
    {
        var (results, interval) = (Samples.Everything(["a", "b"]), new Interval(x, x, 2 * x, x, x, x));
        var map = results.Connectomes[0];
        var files = new Rendered(results with
        {
            Methods = [.. results.Methods.Select(method => method with
            {
                Coefficients = [.. method.Coefficients.Select(c => c with { Interval = interval })],
                Tuning = [new(null, 1, [new(1, 0, x, x, true), new(2, 0, x, x, true)])],
                Test = [new("a", Samples.Scores(x, x), [x, x], [x, x])],
            })],
            Columns = results.Columns with { Estimates = [[x, x], [x, 1]] },
            Connectomes = [map with
            {
                Estimates = [.. map.Estimates.Select(task => task.Select(_ => x).ToArray())],
                NetworkMeans = [.. map.NetworkMeans.Select(mean => mean with { Interval = interval })],
            }],
        });
        var estimate = JsonNode.Parse(files["results.json"])["coefficients"][0]["estimate"];
        Assert.Equal(double.IsFinite(x) ? x : null, (double?)estimate);
        Assert.DoesNotMatch("NaN[^(]|Infinity", files["report.html"]);
    }

    [Fact]
    public void Names_stay_text_in_every_svg()
    {
        var files = new Rendered(Samples.Validated(Samples.AwkwardNames));
        var figures = files.Names.Where(name => name.EndsWith(".svg", StringComparison.Ordinal))
            .ToDictionary(name => name, name => XDocument.Parse(files[name]));
        Assert.Equal(22, figures.Count);
        Assert.Equal(
            ["circle", "g", "image", "path", "rect", "style", "svg", "text", "title"],
            figures.Values.SelectMany(figure => figure.Descendants()).Select(element => element.Name.LocalName)
                .Distinct().Order());
        var texts = figures["figures/intervals.svg"].Descendants().Select(element => element.Value).ToHashSet();
        Assert.All(Samples.AwkwardNames[..^1], name => Assert.Contains(name, texts));
    }

    [Fact]
    public void Five_thousand_coefficients_are_all_in_the_table_and_the_clearest_in_the_figure()
    {
        var files = new Rendered(
            Samples.Analysis(Samples.Names("task", 4), Samples.Names("PC", 1250), ["exact"], share: 1));
        var html = files["report.html"];
        var start = files["report.html"].IndexOf("id=\"table-coefficients\"", StringComparison.Ordinal);
        Assert.Equal(
            5001, html[start..html.IndexOf("</table>", start, StringComparison.Ordinal)].AsSpan().Count("</tr>"));
        Assert.Equal(4 * 40, files["figures/intervals.svg"].AsSpan().Count("<title>PC"));
        Assert.Equal(
            5000, files["tables/coefficients.tex"].Split('\n').Count(row => row.Contains("{PC") && row[^1] == '\\'));
        Assert.EndsWith("</html>\n", html);
    }

    [Fact]
    public void Four_maps_of_418_regions_fit_in_five_megabytes()
    {
        var tasks = Samples.Names("task", 4);
        var results = Samples.Analysis(tasks, Samples.Names("PC", 500), share: 0.15) with
        {
            Connectomes = [Samples.Connectome(418, tasks, Samples.Names("network ", 15))],
        };
        var html = new Rendered(results, new() { Threshold = 0 })["report.html"];
        Assert.Equal(4, html.AsSpan().Count("data:image/png"));
        Assert.InRange(System.Text.Encoding.UTF8.GetByteCount(html), 1, 5_000_000);
    }

    [Fact]
    public void Heat_maps_of_many_tasks_become_images()
    {
        var files = new Rendered(Samples.Analysis(Samples.Names("task", 100), Samples.Names("PC", 4)), new());
        Assert.All(
            ["overlap", "correlations"], name => Assert.Contains("data:image/png", files[$"figures/{name}.svg"]));
        Assert.InRange(files["figures/correlations.svg"].Length, 1, 30_000);
    }

    [Fact]
    public void An_empty_selection_says_so_everywhere()
    {
        var results = Samples.Analysis(share: 0);
        var files = new Rendered(results);
        Assert.All([files["report.html"], files["report.tex"], TerminalSummary.Of(results)], text =>
            Assert.Contains("Nothing was selected:", text));
        Assert.Single(files.Csv("coefficients.csv"));
    }

    [Fact]
    public void Formats_decide_which_reports_are_written()
    {
        string[] Extensions(ReportOptions options) =>
            [.. new Rendered(Samples.Analysis(), options).Names.Select(Path.GetExtension).Distinct().Order()];
        Assert.Equal([".csv", ".html", ".json", ".svg"], Extensions(new()));
        Assert.Equal([".csv", ".json", ".pdf", ".svg", ".tex"], Extensions(new() { Html = false, Latex = true }));
        Assert.Equal([".csv", ".json"], Extensions(new() { Html = false }));
    }

    [Fact]
    public void Naive_is_never_shown_without_its_label()
    {
        foreach (var files in new Rendered[] { new(Samples.Everything(["a", "b"])), new(Samples.Study()),
            new(Samples.Study(isCalibration: true)) })
        {
            Assert.Contains("naive (invalid)", files["report.html"]);
            foreach (var name in files.Names.Where(name => Path.GetExtension(name) is ".html" or ".tex" or ".svg"))
                Assert.DoesNotMatch(@"naive(?! \(invalid\))", files[name]);
        }
    }

    [Theory]
    [InlineData("analysis")]
    [InlineData("calibration")]
    public void Results_json_still_holds_all_that_version_1_held(string kind)
    {
        var files = kind == "analysis" ? new Rendered(Samples.Stored()) : new Rendered(Samples.StoredCalibration());
        var stored = File.ReadAllText(Places.InRepository($"tests/MtlSi.Reporting.Tests/Fixtures/{kind}-v1.json"));
        AssertHolds(JsonNode.Parse(stored), JsonNode.Parse(files["results.json"]));
    }

    private static void AssertHolds(JsonNode stored, JsonNode now)
    {
        switch (stored)
        {
            case JsonObject fields:
                Assert.All(fields, field => Assert.True(
                    now.AsObject().ContainsKey(field.Key), $"{stored.GetPath()}.{field.Key} is gone"));
                Assert.All(fields, field => AssertHolds(field.Value, now[field.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now.AsArray().Count);
                Assert.All(items, (item, i) => AssertHolds(item, now[i]));
                break;
            case JsonValue value when value.TryGetValue(out double number):
                Assert.Equal(number, (double)now, 1e-12);
                break;
            default:
                Assert.Equal(stored?.ToJsonString(), now?.ToJsonString());
                break;
        }
    }
}
