using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests.Loading;

public class SharedFilesTests
{
    [Theory]
    [InlineData("")]
    [InlineData("-bare")]
    [InlineData("-cifti")]
    [InlineData("-conn")]
    [InlineData("-described")]
    [InlineData("-german")]
    [InlineData("-nilearn")]
    [InlineData("-series")]
    [InlineData("-stack")]
    [InlineData("-v73")]
    [InlineData("-wide")]
    [InlineData("-xcpd")]
    [InlineData("-xlsx")]
    public void Every_form_of_one_study_gives_the_expected_tables(string form)
    {
        var outcome = Outcome.Of(Places.KnownCase($"formats/spec{form}.yaml"));
        outcome.AssertIntervals(Places.KnownCase("formats/expected.csv"), "coefficients.csv", "mle");
        outcome.AssertEdges(Places.KnownCase("formats/expected-edges.csv"));
        Assert.DoesNotMatch(@"sub-0\d\d", outcome.Text("report.html"));
    }

    [Fact]
    public void Aomic_merges_repeated_columns_and_names_the_copy_of_its_covariate()
    {
        var outcome = Unscored("aomic");
        Assert.Contains(outcome.Notices,
            notice =>
                notice.Message.Contains("Left out") && notice.Message.Contains("'EstimatedTotalIntraCranialVol'"));
        Assert.Contains("incomplete-rows", outcome.Codes);
        Assert.Single(
            Load("unscored/aomic.yaml").PredictorNames,
            name => name.EndsWith("BrainSegVolNotVent", StringComparison.Ordinal));
    }

    [Fact]
    public void Meats_has_no_warning_about_its_correlated_errors() =>
        Assert.DoesNotContain(Outcome.Of(Places.KnownCase("meats/spec.yaml")).Notices,
            notice => notice.Severity == Severity.Warning && notice.Message.Contains("correlat"));

    [Fact]
    public void Parkinsons_has_42_tasks_and_names_its_constant_and_near_copy_columns()
    {
        var outcome = Unscored("parkinsons");
        Assert.Equal(42, outcome.Table("performance.csv").DistinctBy(row => row["task"]).Count());
        Assert.Contains(outcome.Notices, notice => notice.Message.Contains("'age' and 'sex'"));
        Assert.Contains(outcome.Notices,
            notice => notice.Message.Contains("'Jitter:DDP' with 'Jitter:RAP' and 'Shimmer:DDA' with 'Shimmer:APQ3'"));
    }

    [Fact]
    public void Students_has_indicators_against_a_stated_reference_and_numeric_grades()
    {
        Assert.Contains("Mjob", Unscored("students").Text("report.html"));
        var data = Load("unscored/students.yaml");
        Assert.Equal((13, 17), (data.PredictorNames.Length, data.TextPredictors.Length));
        Assert.All(data.Tasks, task => Assert.Equal(649, task.Values.Count(double.IsFinite)));
    }

    [Fact]
    public void Abides_gaps_leave_each_task_its_own_rows() =>
        Assert.Equal(
            [774, 689, 827], Load("abide-gaps/spec.yaml").Tasks.Select(task => task.Values.Count(double.IsFinite)));

    [Fact]
    public void Abide_loads_as_published()
    {
        using var bench = new LoadBench();
        var folder = Places.Shared("data/abide/as-published").Replace('\\', '/');
        var data = bench.Load(
            "data:", $"  edges: {{ files: '{folder}/{{id}}_ho_correlation.mat' }}",
            $"  people: {{ file: '{folder}/Phenotypic_V1_0b_preprocessed1.csv', id: SUB_ID }}",
            "predictors: edges", "covariates: func_mean_fd", "tasks: [AGE_AT_SCAN, FIQ, VIQ]",
            "preprocess: { incomplete: drop-columns }");
        Assert.Equal((20, "50003", 24.45), (data.Subjects.Length, data.Subjects[0], data.Tasks[0].Values[0]));
        Assert.Equal(111, data.Connectomes[0].Regions.Length);

        // As scipy.io.loadmat reads it.
        Assert.Equal(0.75160644, bench.Values(data)[0], 1e-8);
        Assert.Equal(1092, data.Notice("unmatched-ids").Subjects.Length);
    }

    private static Outcome Unscored(string name) => Outcome.Of(Places.Shared($"cases/unscored/{name}.yaml"));

    private static Dataset Load(string spec) =>
        Loader.Load(LoadSettings.Of(SpecReader.Load(Places.Shared($"cases/{spec}"))));
}
