using MtlSi.Pipeline.Running;
using MtlSi.Pipeline.Studies;

namespace MtlSi.Pipeline.Tests.Reports;

public class ReportKeyTests
{
    private static readonly string[] Calibrating =
        ["version=2", "selection=null", "evaluate.cross_validation=false", "calibrate.replications=12"];

    [Theory]
    [InlineData("version=2", false)]
    [InlineData("version=2", true, "report.maps=all")]
    [InlineData("version=1", true)]
    [InlineData("version=1", false, "report.maps=supported")]
    public void A_task_with_no_evidence_gets_a_map_only_if_asked(string version, bool hasMap, params string[] sets)
    {
        // The response repeats in pairs with opposite signs, over equal predictors, so that every score is 0.
        var study = new SmallStudy();
        foreach (var (name, values) in study.Numbers.ToArray())
            study.Change(name, (_, i) => values[i - (i % 2)] * (name == "c" && i % 2 == 1 ? -1 : 1));
        var run =
            study.Run([version, "split=none", "selection.penalty=1", "covariates=null", "preprocess.pca=4", .. sets]);
        Assert.Contains("there is no evidence that c is", run.Text("report.html"));
        Assert.Contains("Estimate (a per unit)", run.Text("figures/columns.svg"));
        Assert.Equal(hasMap, run.Text("figures/columns.svg").Contains("Estimate (c per unit)"));
        Assert.Contains(hasMap ? "may be all noise" : "There is no map for c", run.Text("report.html"));
        Assert.Contains(run.Table("columns.csv"), row => row["task"] == "c");
    }

    [Fact]
    public void Calibration_within_a_run_gives_the_numbers_of_calibrate_and_changes_no_other()
    {
        using var folder = new Scratch();
        var spec = new SmallStudy().Write(folder);
        var apart = CompiledSpec.Load(spec, Calibrating, CalibrationCompiler.Compiler).Run();
        var plain = Outcome.Of(spec, Calibrating);
        var run = Outcome.Of(spec, [.. Calibrating, "report.calibration=true"]);

        Assert.Equal(apart.Text("summary.csv"), run.Text("calibration.csv"));
        Assert.Equal(plain.Text("coefficients.csv"), run.Text("coefficients.csv"));
        Assert.Contains(run.Result.Stages, stage => stage.Name == "calibrate");
        Assert.DoesNotContain("We checked coverage", plain.Text("report.html"));
        var fitted = run.Table("calibration.csv").Single(row => row["method"] == "direct" && row["mean"] == "fitted");
        var words = $"{100 * fitted.Number("coverage"):F1}% [^%]*with the fitted signal";
        Assert.Matches($"<li>Calibration [^<]*{words}", run.Text("report.html"));
        Assert.Matches($"class=\"methods\">[^<]*We checked coverage[^<]*{words}", run.Text("report.html"));
    }

    [Fact]
    public void A_failed_calibration_comes_before_the_findings()
    {
        string[] tooShort = ["noise={ sd: 0.3, errors: independent }", "inference.target=full"];
        var run = new SmallStudy().Run([.. Calibrating, .. tooShort, "report.calibration=true"]);
        Assert.Contains(CalibrationWarnings.FailedCode, run.Codes);
        Assert.Matches(
            "(?s)\"headline\">Do not rely on these findings, since the intervals failed their calibration.*"
                + "class=\"warnings\".*class=\"findings\".*the method fails for its own target",
            run.Text("report.html"));
    }

    [Fact]
    public void A_study_refuses_to_calibrate()
    {
        using var folder = new Scratch();
        var spec = folder.Write("study.yaml", "version: 2\nstudy: { replications: 2 }\nreport: { calibration: true }");
        Assert.Contains(
            "a study has no data to calibrate on", Assert.Throws<InputException>(() => Outcome.Of(spec)).Message);
    }
}
