using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Tests.Model;

public class WordingTests
{
    private static readonly AnalysisResults Usual = Samples.Analysis();

    private static readonly Dictionary<string, Func<AnalysisResults, AnalysisResults>> Changes = new()
    {
        ["adjusted for age and site"] = r => r with { Covariates = ["age", "site"] },
        ["for which age < 40"] = r => r with { Settings = r.Settings with { Where = "age < 40" } },
        ["the same family together"] = r => Under(r, new() { Split = new() { GroupBy = "family" } }),
        ["divided beforehand"] = r => Under(r, new() { Split = new() { Column = "part" } }),
        ["All were used for training"] = r => r with { Rows = new(null, [], ["train", "train"]) },
        ["scaled and reduced"] = r => r with { Settings = r.Settings with { Scale = true } },
        ["least squares on all predictors"] = r => r with { ExplainedVariance = [] },
        ["set in advance"] = r =>
            r with { Tasks = [.. r.Tasks.Select(task => task with { NoiseSource = NoiseSource.Given })] },
        ["Sun and Zhang (2012) for reading"] = r =>
            r with { Tasks = [r.Tasks[0] with { NoiseSource = NoiseSource.ScaledLasso }, .. r.Tasks[1..]] },
        ["taken as independent"] = r => r with { ErrorCorrelation = [[1, 0, 0], [0, 1, 0], [0, 0, 1]] },
        ["clustered by family"] = r =>
            Under(r, new() { Noise = new() { Errors = ErrorModel.Robust, Cluster = "family" } }),
        ["no ridge term"] = r => r with { Settings = r.Settings with { Ridge = 0 } },
        ["read from a file"] = r => Under(r, new() { Selection = new() { Draws = "z.csv" } }),
        ["fixed at 2.5"] = r =>
            r with { Methods = [r.Methods[0] with { Tuning = [new(null, 2.5, [new(2.5, 1, 1, 1, true)])] }] },
        ["highest correlation"] = r =>
            Under(r, new() { Selection = new() { Tune = new() { Metric = TuningMetric.R } } }),
        ["predicting with the selective"] = r =>
            Under(r, new() { Selection = new() { Tune = new() { Predict = PredictionRule.Estimate } } }),
        ["model with all predictors"] = r => Under(r, new() { Inference = new() { Target = TargetKind.Full } }),
        ["level 97.5%"] = r => Under(r, new() { Inference = new() { Level = 0.975 } }),
        ["Holm (1979)."] = r => Under(r, new() { Inference = new() { Adjust = Adjustment.Holm } }),
        ["Hochberg (1995), as a heuristic"] = r => Under(r, new() { Inference = new() { Adjust = Adjustment.Bh } }),
        ["score in 3 tasks (reading,"] = r =>
            r with { Tasks = [.. r.Tasks.Select(task => task with { Response = "score" })] },
        ["pairs of networks"] = r => r with { Connectomes = [Samples.Connectome(14, ["reading", "speed", "memory"])] },
        ["a share 0.67 of"] = _ => Samples.Analysis(methods: ["exact", "split(0.67)"]),
        ["no intervals were formed"] = _ => Samples.Analysis(share: 0),
    };

    public static TheoryData<string> Claims => [.. Changes.Keys];

    [Theory]
    [MemberData(nameof(Claims))]
    public void The_methods_paragraph_makes_a_claim_only_when_it_is_true(string claim)
    {
        Assert.DoesNotContain(claim, AnalysisMethods.Of(Usual).Text);
        Assert.Contains(claim, AnalysisMethods.Of(Changes[claim](Usual)).Text);
    }

    [Theory]
    [InlineData("with no added noise")]
    [InlineData("max(0.5, 0.25 log(pK))")]
    [InlineData("jackknife of MacKinnon and White (1985)")]
    [InlineData("at most 1.50 standard errors")]
    [InlineData("approximate, since they condition on part of the selection")]
    [InlineData("Storey, Taylor and Siegmund (2004)")]
    [InlineData("odds ratios, for ill = yes")]
    [InlineData("Firth (1993)")]
    [InlineData("We kept arm in every model")]
    [InlineData("999 random sign flips")]
    [InlineData("shared the noise levels and the penalty")]
    public void Only_the_paragraph_of_direct_makes_its_claims(string claim)
    {
        Assert.DoesNotContain(claim, AnalysisMethods.Of(Usual).Text);
        Assert.Contains(claim, AnalysisMethods.Of(Samples.Clinic()).Text);
    }

    [Fact]
    public void The_report_of_direct_speaks_of_no_randomization_and_no_test_rows() =>
        Assert.DoesNotMatch("randomiz|[Tt]est row|Gaussian errors", new Rendered(Samples.Clinic())["report.html"]);

    [Fact]
    public void The_report_of_ols_speaks_of_no_selected_coefficient_and_no_lasso()
    {
        var clinic = Samples.Clinic();
        var files = new Rendered(clinic with { Methods = [clinic.Main() with { Method = new OlsMethod() }] });
        Assert.Contains("no selection and no penalty", files["report.html"]);
        Assert.DoesNotMatch(@"[Ss]elected\b|lasso|Plain", files["report.html"]);
    }

    [Fact]
    public void References_are_the_works_cited()
    {
        string[] Cited(params string[] methods) =>
            [.. AnalysisMethods.Of(Samples.Analysis(methods: methods)).References.Select(entry => entry[..18])];
        Assert.Equal(["Panigrahi, S., Ste"], Cited("mle"));
        Assert.Equal(["Panigrahi, S., Fry", "Panigrahi, S., Ste", "Tibshirani, R. (19"], Cited("exact", "lasso"));
    }

    [Theory]
    [InlineData(0.00099, "<\u00A00.001")]
    [InlineData(0.001, "0.001")]
    [InlineData(0.0456, "0.046")]
    [InlineData(double.NaN, "–")]
    public void Small_p_values_are_bounded(double p, string shown) => Assert.Equal(shown, Numbers.PValue(p));

    [Theory]
    [InlineData(1.23456, 0.2, 2.3, "1.23 (0.20 to 2.30)")]
    [InlineData(1234.56, 1000.4, 1500.6, "1,235 (1,000 to 1,501)")]
    [InlineData(100.00123, 100.0011, 100.0017, "100.001230 (100.001100 to 100.001700)")]
    [InlineData(-1.234e-9, -2.5e-9, 1e-10, "−1.23e−9 (−2.50e−9 to 1.0e−10)")]
    [InlineData(2, 0.004, 4, "2.00 (0.004 to 4.00)")]
    [InlineData(-2, -4, 0.0012, "−2.00 (−4.00 to 0.001)")]
    public void Intervals_are_rounded_to_their_length_and_keep_their_signs(
        double estimate, double lower, double upper, string shown) =>
        Assert.Equal(shown, new Interval(estimate, lower, upper, 0, 0, 1).InWords());

    [Fact]
    public void A_calibration_leads_with_each_methods_worst_verdict()
    {
        var results = Samples.Study(isCalibration: true);
        var ofModelAlone = Samples.Verdicts(VerdictOutcome.Pass, truth: VerdictOutcome.Fail);
        results.Cells[5] = results.Cells[5] with { Verdicts = ofModelAlone };
        results.Cells[6] = results.Cells[6] with { Verdicts = Samples.Verdicts(VerdictOutcome.Fail) };
        Assert.Equal(
            "In a check of 90% intervals on these data, mle passes for its own target and for the true coefficient; "
                + "split(0.67) passes for its own target but fails for the true coefficient; lasso and naive (invalid) "
                + "fail for their own target and for the true coefficient.",
            StudyFindings.Of(results)[0]);
    }

    [Fact]
    public void A_studys_headline_leaves_out_invalid_methods() =>
        Assert.Contains("89.0% to 91.0% of the time", StudyFindings.Of(Samples.Study())[0]);

    [Fact]
    public void The_terminal_gets_no_control_characters() =>
        Assert.DoesNotContain(
            TerminalSummary.Of(Samples.Validated(["\e[2J", "b\rc"])),
            letter => char.IsControl(letter) && letter != '\n');

    [Fact]
    public void The_terminal_shortens_a_long_table_and_says_so()
    {
        var text = TerminalSummary.Of(Samples.Analysis(predictors: Samples.Names("PC", 100), share: 1));
        Assert.Equal(15, text.Split('\n').Count(line => line.Contains("  PC")));
        Assert.Contains("Shown: 15 of 300", text);
    }

    private static AnalysisResults Under(AnalysisResults results, FitSettings fit) =>
        results with { Settings = results.Settings with { Fit = fit } };
}
