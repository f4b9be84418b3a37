using System.Text.RegularExpressions;
using MtlSi.Pipeline.Starting.Examples;

namespace MtlSi.Pipeline.Tests;

/// <summary>The tutorial's connectomes, whose truth is known.</summary>
public sealed class QuestionTests(QuestionTests.Brains brains) : IClassFixture<QuestionTests.Brains>
{
    [Fact]
    public void Both_models_find_the_planted_pairs_and_the_first_screen_names_no_other()
    {
        string[] planted = ["reading Default Default", "memory Attention Control", "memory Default Default"];
        foreach (var model in brains.Usual.Table("pairs.csv").GroupBy(row => row["model"]))
        {
            Assert.Equal(3 * 15, model.Count());
            var clear = model.Where(row => row.Number("p_adjusted") < 0.01);
            Assert.Equal(planted, clear.Select(row => $"{row["task"]} {row["network_a"]} {row["network_b"]}"));
        }

        var pairs = Regex.Match(brains.Usual.Findings, @"given the others: [^.]*\.").Value;
        Assert.Contains("for reading, within Default (+)", pairs);
        Assert.DoesNotContain("speed", pairs);
    }

    [Fact]
    public void A_pair_alone_is_the_regression_on_its_mean_edge()
    {
        var edges = from a in Enumerable.Range(1, 6) from b in Enumerable.Range(a + 1, 6 - a) select (a, b);
        var names = brains.Usual.Table("associations.csv").Where(row => row["task"] == "reading")
            .ToDictionary(row => (row["region_a"], row["region_b"]), row => $"`{row["predictor"]}`");
        var mean = string.Join(", ", edges.Select(edge => names[($"Default_{edge.a}", $"Default_{edge.b}")]));
        var plain = brains.Run($"predictors=mean({mean})", "preprocess=null", "inference.method=borrow")
            .Coefficients[0];
        var pair = brains.Usual.Table("pairs.csv")
            .First(row => row["network_a"] == "Default" && row["network_b"] == "Default");
        foreach (var column in new[] { "ols_estimate", "ols_std_error", "df" })
            Assert.Equal(plain.Number(column), pair.Number(column), 1e-8);
    }

    [Fact]
    public void Two_tasks_share_the_planted_part_of_their_basis()
    {
        // Memory has the pair that reading has, and another as strong.
        var rows = brains.Usual.Table("sharing.csv");
        Assert.InRange(Math.Sqrt(0.5), rows[0].Number("lower"), rows[0].Number("upper"));
        Assert.Equal(["", ""], rows[1..].Select(row => row["correlation"]));
        Assert.Contains("reading and memory share part of their basis", brains.Usual.Findings);
    }

    [Fact]
    public void A_map_recurs_between_halves_only_where_there_is_a_signal_and_its_caption_says_so()
    {
        var maps = brains.Usual.Table("halves.csv").Where(row => row["task"] != "")
            .ToDictionary(row => row["task"], row => row.Number("correlation"));
        Assert.InRange(maps["reading"], 0.5, 1);
        Assert.InRange(maps["speed"], -0.2, 0.2);
        Assert.Contains($"such maps correlate at {maps["reading"]:F2} for reading", brains.Usual.Text("report.html"));
    }

    [Fact]
    public void The_first_screen_has_a_row_for_each_task_and_five_sentences_at_most()
    {
        var screen = brains.Usual.Text("report.html").Split("<section")[1];
        Assert.Equal(1 + 3, Regex.Count(screen, "<tr"));
        var sentences = Regex.Matches(screen.Split("<aside")[0], "<li>(.*?)</li>").Select(one => one.Groups[1].Value);
        Assert.InRange(sentences.Sum(text => Regex.Count(text, @"\.( |$)")), 3, 5);
        Assert.DoesNotContain("borrow", brains.Usual.Text("report.html").Split("<header>")[1].Split("</header>")[0]);
    }

    [Fact]
    public void Every_arm_of_a_kept_factor_comes_before_any_discovery()
    {
        using var survey = new Survey();
        var screen = survey.Run("keep: factor(site, A)\npredictors: age + weight + dose + arm\ntasks: [score, ill]");
        var leads = Regex.Matches(screen.Result.Output.Findings, @"\n- (\S+)").Select(match => match.Groups[1].Value);
        Assert.Equal("site=C", leads.First());
        Assert.Equal(["site=B", "site=C", "site=D"], leads.Take(3).Order());
    }

    [Fact]
    public void The_chords_are_the_discovered_edges()
    {
        var found = brains.Usual.Table("associations.csv")
            .Where(row => row["discovery"] == "true" && row["task"] != "speed");
        var drawn = Regex.Matches(brains.Usual.Text("figures/chords.svg"), @"<title>(\w+ – \w+)</title>");
        Assert.NotEmpty(drawn);
        Assert.Equal(
            found.Select(row => $"{row["region_a"]} – {row["region_b"]}").Order(),
            drawn.Select(match => match.Groups[1].Value).Order());
    }

    [Theory]
    [InlineData("inference.associations", "false", "true", "associations.csv")]
    [InlineData("inference.pairs", "false", "true", "pairs.csv")]
    [InlineData("inference.sharing", "false", "true", "sharing.csv")]
    [InlineData("evaluate.halves", "0", "3", "halves.csv")]
    public void A_key_decides_its_table_in_any_version(string key, string off, string on, string file)
    {
        Assert.DoesNotContain(brains.Run($"{key}={off}").Result.Output.Files, one => one.Name == file);
        Assert.Equal(
            brains.Usual.Text(file), brains.Run("version=2", "inference.method=auto", $"{key}={on}").Text(file));
    }

    [Theory]
    [InlineData("borrow", false)]
    [InlineData("direct", true)]
    public void Without_a_pca_there_are_associations_only_beside_a_selected_model(string method, bool has)
    {
        using var survey = new Survey();
        var run =
            survey.Run("predictors: age + weight + noise + site\ntasks: [score, ill]", $"inference.method={method}");
        Assert.Equal(has, run.Result.Output.Files.Any(file => file.Name == "associations.csv"));
        if (has)
            Assert.Equal(
                ["age", "weight", "noise"], run.Table("associations.csv").Select(row => row["predictor"]).Distinct());
    }

    public sealed class Brains : IDisposable
    {
        private const string Spec = """
            version: 3
            data:
              scans: { files: "scans/{id}_relmat.tsv", connectome: { regions: regions.csv, transform: fisher-z } }
              people: { file: participants.tsv, id: participant_id }
            tasks: [reading, memory, speed]
            predictors: scans
            covariates: site + age + motion
            preprocess: { pca: 15 }
            evaluate: { cross_validation: false }
            """;

        private readonly Scratch folder = new();

        public Brains()
        {
            foreach (var (name, text) in ConnectomeExample.Files())
                folder.Write(name, text);
            Usual = Outcome.Of(folder.Write("spec.yaml", Spec));
        }

        internal Outcome Usual { get; }

        public void Dispose() => folder.Dispose();

        internal Outcome Run(params string[] sets) => Outcome.Of(folder["spec.yaml"], ["report.formats=[]", .. sets]);
    }
}
