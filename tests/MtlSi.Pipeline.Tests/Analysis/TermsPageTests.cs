using System.Text.RegularExpressions;
using MtlSi.Numerics;
using MtlSi.Pipeline.Running;
using MtlSi.Pipeline.Studies;

namespace MtlSi.Pipeline.Tests;

/// <summary>The specs of docs/terms.md do what the page says.</summary>
public sealed partial class TermsPageTests : IDisposable
{
    private static readonly string[] Specs =
    [
        .. Yaml().Matches(File.ReadAllText(Places.InRepository("docs/terms.md"))).Select(one => one.Groups[1].Value),
    ];

    private readonly Survey survey = new();

    public TermsPageTests() => survey.Write("");

    public void Dispose() => survey.Dispose();

    [Theory]
    [InlineData(0, "curves.csv")]
    [InlineData(1, "contrasts.csv")]
    [InlineData(2, "coefficients.csv")]
    public void Those_of_one_row_a_subject_run_with_no_warning(int example, string file)
    {
        var run = Outcome.Of(survey.Folder.Write("spec.yaml", Specs[example]), "evaluate.repeats=1");
        Assert.All(run.Table(file).DefaultIfEmpty(), row => Assert.True(double.IsFinite(row.Number("upper"))));
        Assert.DoesNotContain(run.Notices, notice => notice.Severity == Severity.Warning);
    }

    // Within a subject the slope is 1. Subjects who sleep more have a lower mood, which makes the marginal slope 0.
    [Theory]
    [InlineData(3, 0, 1)]
    [InlineData(4, 1, 0)]
    public void A_cluster_gives_the_marginal_slope_and_a_covariate_the_one_within(
        int example, double slope, double other)
    {
        var normals = new double[150 * 16];
        new KeyedRandom(4).FillNormal(normals);
        var lines = normals.Chunk(16).SelectMany((z, subject) => Enumerable.Range(1, 4).Select(visit =>
            $"s{subject},{visit},{z[0] + z[visit]},{z[4 + visit]},{z[visit] - z[0] + z[8 + visit]}"));
        survey.Folder.Write("visits.csv", string.Join('\n', lines.Prepend("subject,visit,sleep,weight,mood")));
        var run = Outcome.Of(survey.Folder.Write("spec.yaml", Specs[example]), "inference.level=0.99");
        var sleep = run.Coefficients.Single(row => row["predictor"] == "sleep");
        Assert.InRange(slope, sleep.Number("lower"), sleep.Number("upper"));
        Assert.NotInRange(other, sleep.Number("lower"), sleep.Number("upper"));
        Assert.DoesNotContain(run.Notices, notice => notice.Severity == Severity.Warning);
    }

    [Theory]
    [InlineData(0, "borrow")]
    [InlineData(2, "direct")]
    [Trait("Category", "Slow")]
    public void They_calibrate(int example, string method)
    {
        string[] sets = ["report.formats=[]", "calibrate.replications=2000", $"inference.method={method}"];
        var spec = survey.Folder.Write("spec.yaml", Specs[example]);
        var calibration = new Outcome(CompiledSpec.Load(spec, sets, CalibrationCompiler.Compiler).Run());
        var summary = Array.FindAll(calibration.Table("summary.csv"), row => row["method"] == method);
        Assert.Contains(summary, row => row["verdict"] == "pass");
        Assert.DoesNotContain(summary, row => row["verdict"] == "fail");
    }

    [GeneratedRegex("```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Yaml();
}
