using System.Text.Json.Nodes;

namespace MtlSi.Pipeline.Tests.Reports;

/// <summary>What the report says that a component is, and where it draws an edge.</summary>
public sealed class ComponentTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Loadings_are_unit_eigenvectors_of_the_columns_as_they_were_scaled(bool isScaled)
    {
        var study = new SmallStudy();
        var run =
            study.Run("version=2", "selection=null", "covariates=null", $"preprocess={{ pca: 6, scale: {isScaled} }}");
        var columns = Enumerable.Range(1, SmallStudy.Predictors).Select(j => study.Numbers[$"x{j}"])
            .Select(values => values.Select(value => value - values.Average()).ToArray())
            .Select(
                values => values.Select(value => isScaled ? value / Math.Sqrt(Dot(values, values)) : value).ToArray())
            .ToArray();
        var total = columns.Sum(column => Dot(column, column));
        var shares = JsonNode.Parse(run.Text("results.json"))["explained_variance"];

        var components = run.Table("loadings.csv").GroupBy(row => row["component"]).ToArray();
        var discovered = run.Coefficients.Where(row => row["discovery"] == "true").Select(row => row["predictor"]);
        Assert.NotEmpty(components);
        Assert.Equal(discovered.Distinct().Order(), components.Select(component => component.Key).Order());
        foreach (var component in components)
        {
            double[] loadings = [.. component.Select(row => row.Number("loading"))];
            var share = (double)shares[int.Parse(component.Key[2..]) - 1];
            Assert.Equal(1, Dot(loadings, loadings), 1e-9);
            foreach (var (column, loading) in columns.Zip(loadings))
                Assert.Equal(
                    share * loading, Dot([.. columns.Select(other => Dot(column, other) / total)], loadings), 1e-8);
        }

        var largest = components[0].MaxBy(row => Math.Abs(row.Number("loading")));
        Assert.Contains($"loads most on {largest["column"]}\u00A0(+)", run.Text("report.html"));
    }

    [Fact]
    public void A_pairs_loading_is_the_mean_over_its_edges()
    {
        var pairs = Connectome("name,network", "R1,a", "R2,a", "R3,a", "R4,b", "R5,b", "R6,b").Table("loadings.csv");
        var edges = Connectome("name", "R1", "R2", "R3", "R4", "R5", "R6").Table("loadings.csv");
        static string PairOf(CsvRow edge) =>
            string.Concat(edge["column"].Split('~').Select(region => region[1] <= '3' ? 'a' : 'b'));
        var byPair = edges.ToLookup(edge => edge["component"] + PairOf(edge), edge => edge.Number("loading"));
        Assert.NotEmpty(pairs);
        Assert.Equal(byPair.Count, pairs.Length);
        Assert.All(pairs, pair => Assert.Equal(
            byPair[pair["component"] + pair["network_a"] + pair["network_b"]].Average(),
            pair.Number("loading"), 1e-12));
    }

    [Theory]
    [InlineData("direct-meats", true)]
    [InlineData("direct-clinic", false)]
    public void Numbered_columns_are_a_curve_only_if_their_loadings_are_smooth(string name, bool isCurve)
    {
        var run = Outcome.Of(Places.KnownCase($"{name}/spec.yaml"), "preprocess.pca=8", "inference.contrasts=null",
            "evaluate.cross_validation=false");
        Assert.Equal(isCurve, run.Text("report.html").Contains("loads most on the columns around"));
        Assert.Equal(isCurve, !run.Text("figures/loadings.svg").Contains("class=\"name\""));
    }

    [Theory]
    [InlineData("name,x,y,z", "-40", "The outline is schematic")]
    [InlineData("name,R,A,S", "-40", "The outline is schematic")]
    [InlineData("name,x,y,z", "140", "drawn with no outline")]
    [InlineData("name,x,y,z", "left", "are not all numbers, so the report has no views of the brain")]
    [InlineData("name,x,y,z", "n/a", "are not all numbers, so the report has no views of the brain")]
    public void Coordinates_give_views_of_the_brain(string header, string firstX, string expected)
    {
        var run = Connectome(
            header, $"R1,{firstX},-60,5", "R2,40,-60,5", "R3,-30,40,9", "R4,30,40,9", "R5,0,0,60", "R6,0,0,0");
        Assert.Contains(expected, run.Text("report.html"));
        Assert.NotEqual(run.Codes.Contains("no-coordinates"), run.Text("report.html").Contains("id=\"figure-brains\""));
    }

    private static double Dot(double[] first, double[] second) => first.Zip(second, (a, b) => a * b).Sum();

    private Outcome Connectome(params string[] regions) => Outcome.Of(
        Places.KnownCase("formats/spec.yaml"),
        $"data.edges.connectome.regions={scratch.Write($"{regions[0].Length}.csv", string.Join('\n', regions))}");
}
