using MtlSi.Numerics;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests;

/// <summary>
/// A spec under <c>run</c>, the library, and a replication of <c>calibrate</c> agree on the same data.
/// </summary>
public class OnePathTests
{
    private static readonly string[] Tasks = ["a", "b", "c"];
    private static readonly string[] Predictors = [.. Enumerable.Range(1, SmallStudy.Predictors).Select(j => $"x{j}")];
    private static readonly string[] Clustered =
        ["seed=3", "split.group_by=family", "noise={ errors: robust, cluster: family }", "selection.penalty=[1, 2, 4]"];

    private readonly SmallStudy study = new SmallStudy().Change("b", (value, row) => row % 9 == 0 ? double.NaN : value);

    [Theory]
    [InlineData(IntervalMethod.Direct, null)]
    [InlineData(IntervalMethod.Ols, 6)]
    [InlineData(IntervalMethod.Exact, null)]
    [InlineData(IntervalMethod.Mle, 6)]
    public void The_library_gives_what_a_spec_gives(IntervalMethod method, int? components)
    {
        var run = study.Run(
            [.. Clustered, $"inference.method={Words.Of(method)}", "compare=[]",
                $"preprocess.pca={components?.ToString() ?? "none"}"]);
        var data = new AnalysisData
        {
            Predictors = Columns(Predictors),
            PredictorNames = Predictors,
            Responses = Columns(Tasks),
            TaskNames = Tasks,
            Covariates = new Dictionary<string, double[]> { ["age"] = study.Numbers["age"] },
            Factors = new Dictionary<string, string[]> { ["site"] = study.Texts["site"] },
            Clusters = study.Texts["family"],
        };
        var result = MultiTaskAnalysis.Run(data, new()
        {
            Seed = 3,
            Errors = ErrorModel.Robust,
            Penalties = [1, 2, 4],
            Method = method,
            Components = components,
        });

        Assert.NotEmpty(result.Coefficients);
        Assert.Equal(
            run.Coefficients.Select(row => row["task"] + row["predictor"]),
            result.Coefficients.Select(one => one.Task + one.Predictor));
        Assert.Equal(
            run.Coefficients.Select(row => row.Number("lower")), result.Coefficients.Select(one => one.Lower), Close);
        Assert.Equal(
            run.Table("performance.csv").Select(row => row.Number("test_r")), result.Tasks.Select(task => task.TestR),
            Close);
    }

    [Theory]
    [InlineData("direct")]
    [InlineData("ols")]
    [InlineData("exact")]
    [InlineData("mle")]
    [InlineData("lasso")]
    [InlineData("naive")]
    [InlineData("split(0.5)")]
    public void A_replication_on_the_observed_responses_is_the_run(string label)
    {
        using var folder = new Scratch();
        string[] sets = [.. Clustered, $"compare=[{label}]"];
        var file = study.Write(folder);
        var run = Outcome.Of(file, sets);
        var spec = SpecReader.Load(file, sets).Settings;

        var families = study.Texts["family"];
        var units = new RowUnits(study.Texts["id"], families, families);
        var responses = Array.ConvertAll(Tasks, task => study.Numbers[task]);
        var x = Matrix.Create(SmallStudy.Rows, Predictors.Length, (i, j) => study.Numbers[Predictors[j]][i]);
        CovariateColumn[] covariates = [new("age", study.Numbers["age"], null), new("site", null, study.Texts["site"])];
        var sample = new Sample(x, covariates, Tasks, responses, Arrays.Indices(x.Rows), Arrays.Number(families));
        var layout = new Layout(sample, SplitStep.Draw(units, spec.Split, spec.Seed), units, spec.Seed);
        ResponseLaw[] laws = [.. sample.Observed.Select(response => new MeanLaw(response, dispersion: 0))];
        var truth = new Truth(laws, Arrays.Filled(Tasks.Length, new double[Predictors.Length]), [1, 1, 1]);
        var experiment = new Experiment(layout, truth);
        var outcome = new Replication(experiment, spec, sample.Observed, spec.Seed)
            .Tuned(new(MethodText.Read(label), [[0, 1, 2]]));

        var chosen = Assert.Single(run.Table("tuning.csv"), row => row["method"] == label && bool.Parse(row["chosen"]));
        var coefficients = Array.FindAll(run.Coefficients, row => row["method"] == label);
        double Length(CsvRow row) => (row.Number("upper") - row.Number("lower"))
            * layout.Whole.DesignOf(Tasks.IndexOf(row["task"])).Design.Norms[Predictors.IndexOf(row["predictor"])];
        Assert.NotEmpty(coefficients);
        Assert.Equal((chosen.Number("penalty"), coefficients.Length), (outcome.Penalty, outcome.Tally.Intervals));
        Assert.Equal(chosen.Number("validation_mse"), outcome.Validation.Mse, Close);
        Assert.Equal(coefficients.Sum(Length), outcome.Tally.TotalLength, Close);
    }

    [Fact]
    public void The_library_gives_the_families_kept_predictors_and_defaults_of_version_2()
    {
        using var clinic = new Clinic();
        double[] Numbers(string name) =>
            Array.ConvertAll(clinic.Column(name), cell => cell == "" ? double.NaN : double.Parse(cell));
        double[,] Table(string[] names) =>
            MathNet.Numerics.LinearAlgebra.Double.DenseMatrix.OfColumnArrays(names.Select(Numbers)).ToArray();
        var data = new AnalysisData
        {
            Predictors = Table([.. Enumerable.Range(1, 24).Select(j => $"x{j}")]),
            Responses = Table(["score", "ill", "visits", "recall"]),
            Families = [Family.Gaussian, Family.Binomial, Family.Poisson, Family.Gaussian],
            Kept = new Dictionary<string, double[]> { ["treated"] = Numbers("treated") },
            Covariates = new Dictionary<string, double[]> { ["age"] = Numbers("age") },
            Factors = new Dictionary<string, string[]> { ["site"] = clinic.Column("site") },
            Clusters = clinic.Column("family"),
        };
        var result = MultiTaskAnalysis.Run(data, new() { Version = 2 });

        var run = clinic.Run("evaluate=null");
        Assert.Equal(
            run.Coefficients.Select(row => row.Number("upper")), result.Coefficients.Select(one => one.Upper), Close);
        Assert.Equal(
            run.Coefficients.Select(row => bool.Parse(row["discovery"])),
            result.Coefficients.Select(one => one.IsDiscovery));
        Assert.Equal(run.Table("performance.csv")[1].Number("auc"), result.Tasks[1].TestAuc, Close);
        Assert.Equal(
            run.Table("overall.csv").Select(row => row.Number("p_value")),
            result.Tasks.Select(task => task.OverallPValue));
    }

    [Fact]
    public void A_split_that_separates_clusters_is_warned_of()
    {
        Assert.Contains("split-separates-clusters", study.Run("noise={ errors: robust, cluster: family }").Codes);
        Assert.DoesNotContain("split-separates-clusters", study.Run(Clustered).Codes);
    }

    [Theory]
    [InlineData("grouped")]
    [InlineData("grouped(v = 0.8)")]
    public void Grouped_has_its_table_with_any_argument(string label) => Assert.Contains(
        "Joint against grouped",
        study.Run($"compare=['{label}']", "groups={ one: [a], two: [b, c] }").Text("report.html"));

    private static bool Close(double expected, double actual) =>
        Math.Abs(expected - actual) <= 1e-9 * Math.Abs(expected);

    private double[,] Columns(string[] names)
    {
        var values = new double[SmallStudy.Rows, names.Length];
        for (var i = 0; i < SmallStudy.Rows; i++)
        {
            for (var j = 0; j < names.Length; j++)
                values[i, j] = study.Numbers[names[j]][i];
        }

        return values;
    }
}
