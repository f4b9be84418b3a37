using MtlSi.Data;
using MtlSi.Pipeline.Loading;
using MtlSi.Pipeline.Prediction;
using MtlSi.Pipeline.Running;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests.Loading;

/// <summary>Inputs as studies really have them, which are easily misread without any error.</summary>
public sealed class OrdinaryFilesTests : IDisposable
{
    private const string DropRows = "preprocess.incomplete=drop-rows";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("where=sex >= 0 and 1160-2.0 > 6")]
    [InlineData("tasks=[{ name: y1, response: \"y1 + 2*1160-2.0\" }, y2]")]
    [InlineData("predictors=x* + (1160-2.0*sex) + log(1160-2.0) + 1160-2.0^2")]
    [InlineData("covariates=factor(1160-2.0>6)")]
    public void A_biobank_name_gives_what_it_gives_in_backticks(string set)
    {
        const string Spec = "ukb-names-as-arithmetic/spec.yaml";
        var bare = Run(Spec, set);
        var quoted = Run(Spec, set.Replace("1160-2.0", "`1160-2.0`"));
        Assert.Equal(quoted.Text("coefficients.csv"), bare.Text("coefficients.csv"));
        Assert.Equal(quoted.Text("model.json"), bare.Text("model.json"));
    }

    [Fact]
    public void A_biobank_name_is_the_column_in_the_fit_and_in_the_record_of_the_spec()
    {
        const string Spec = "ukb-names-as-arithmetic/spec.yaml";
        Assert.Equal(0.5, Slope(Run(Spec), "1160-2.0"), 0.1);
        Assert.Contains("`1160-2.0` > 0", CompiledSpec.Load(PathOf(Spec)).Spec.ResolvedYaml());
        var spaced = CompiledSpec.Load(PathOf(Spec), ["where=sex >= 0 and 1160 - 2.0 > 0"]);
        Assert.Contains("1160 - 2 > 0", spaced.Spec.ResolvedYaml());
    }

    [Fact]
    public void A_decomposed_accent_in_the_spec_matches_the_data() =>
        Assert.Equal(40, Load("where-nfd/s.yaml").RowCounts.Sum(count => count.Dropped));

    [Fact]
    public void A_stray_byte_in_a_comment_leaves_the_title_whole() =>
        Assert.Equal("Mémoire", SpecReader.Load(PathOf("spec-stray-byte/s.yaml")).Settings.Title);

    [Theory]
    [InlineData("kept-diagonal/spec.yaml", "diagonal-kept")]
    [InlineData("flattened-full-matrix/spec.yaml", "whole-matrices")]
    [InlineData("mrtrix-upper-triangle/spec.yaml", "one-triangle")]
    public void The_true_edge_is_found_in_each_form_of_matrix(string spec, string note)
    {
        var outcome = Run(spec);
        Assert.Equal(["R2~R4"], outcome.Coefficients.Select(row => row["predictor"]).Distinct());
        Assert.Contains(note, outcome.Codes);
    }

    [Theory]
    [InlineData("hdf5/plain.yaml", "hdf5/fletcher.yaml")]
    [InlineData("hdf5/plain.yaml", "hdf5/maxshape.yaml")]
    [InlineData("parquet/PLAIN.yaml", "parquet/RLE.yaml")]
    public void How_a_file_stores_its_values_changes_no_result(string plain, string other) =>
        Assert.Equal(Run(plain).Text("model.json"), Run(other).Text("model.json"));

    [Fact]
    public void A_virtual_dataset_is_refused_since_its_sources_would_not_be_hashed() =>
        Assert.Contains("virtual dataset", Refusal("hdf5/virtual.yaml"));

    [Fact]
    public void Thousands_written_as_text_in_a_workbook_read_as_in_a_csv_file()
    {
        const string Spec = "xlsx-text-thousands/s.yaml";
        Assert.Equal(Run(Spec, "data=d.csv").Text("model.json"), Run(Spec, "data=d.xlsx").Text("model.json"));
    }

    [Fact]
    public void Hcps_netmats_are_read() =>
        Assert.Equal(15, Load("producers/hcp.yaml").Connectomes.Single().Regions.Length);

    [Fact]
    public void Small_negative_codes_draw_a_warning_whose_line_mends_the_slope()
    {
        const string Spec = "ukb-missing-codes/spec.yaml";
        var line = PastedLine(Load(Spec).Notice("undeclared-missing-code").Message);
        Assert.Equal("{ sleep: [-3, -1] }", line);
        var mended = Run(Spec, $"data.missing={line}", DropRows);
        Assert.Equal(0.5, Slope(mended, "sleep"), 0.1);
        Assert.DoesNotContain("undeclared-missing-code", mended.Codes);

        // The same values are ordinary ones in the other column.
        var sleep = Table.Read(new DataFile(PathOf("ukb-missing-codes/d.csv"), "d.csv")).NumbersOf(5);
        Assert.Equal(sleep.Count(hours => hours > 0), Load(Spec, $"data.missing={line}", DropRows).Subjects.Length);
    }

    [Fact]
    public void Zeros_among_thicknesses_draw_a_warning_whose_line_leaves_them_out()
    {
        const string Spec = "producers/freesurfer-zero.yaml";
        var line = PastedLine(Load(Spec).Notice("undeclared-missing-code").Message);
        Assert.Equal("{ lh_entorhinal_thickness: [0] }", line);
        Assert.Equal(2, Load(Spec, $"data.l.missing={line}", DropRows).RowCounts.Sum(count => count.Dropped));
    }

    [Fact]
    public void A_zeroed_region_is_named_and_can_be_read_as_missing()
    {
        const string Spec = "zeroed-region/spec.yaml";
        const string Key = "data.e.connectome.empty_regions";
        var warning = Load(Spec).Notice("empty-regions");
        Assert.Equal(Severity.Warning, warning.Severity);
        Assert.Contains("'R4' (15)", warning.Message);
        Assert.Equal(45, Load(Spec, $"{Key}=missing", DropRows).Subjects.Length);
        Assert.Empty(Load(Spec, $"{Key}=zero").Notices);
    }

    [Fact]
    public void Site_codes_draw_a_warning_whose_term_removes_the_false_effect()
    {
        const string Spec = "integer-site-covariate/spec.yaml";
        Assert.Contains("write  factor(site)  in 'covariates'", Load(Spec).Notice("category-as-number").Message);
        var mended = Run(Spec, "covariates=factor(site)");
        Assert.DoesNotContain("category-as-number", mended.Codes);
        Assert.DoesNotContain(mended.Coefficients, row => row["predictor"] == "x3" && row.Number("lower") > 0);
    }

    [Theory]
    [InlineData("spec.yaml", "predictors=x* + total")]
    [InlineData("confounded.yaml", "predictors=x* + total")]
    [InlineData("confounded.yaml", "predictors=x* + (total - 0.3)")]
    [InlineData("confounded.yaml", "covariates=total")]
    public void Rounding_is_not_variation(string spec, string set)
    {
        var path = $"rounding-noise-predictor/{spec}";
        var outcome = Run(path, set);
        var without = Run(path, "predictors=x*").Coefficients;
        Assert.Equal(without.Select(row => row["predictor"]), outcome.Coefficients.Select(row => row["predictor"]));
        Assert.All(without.Zip(outcome.Coefficients), rows =>
            Assert.Equal(rows.First.Number("lower"), rows.Second.Number("lower"), 1e-6));
        if (set.StartsWith("predictors", StringComparison.Ordinal))
            Assert.Contains("total", outcome.Notices.Single(notice => notice.Code == "column-unusable").Message);
    }

    [Fact]
    public void A_response_that_only_rounding_moves_is_constant() => Assert.Contains(
        "is constant",
        Assert.Throws<InputException>(() => Run("rounding-noise-predictor/spec.yaml", "tasks=[total]")).Message);

    [Fact]
    public void Fishers_z_is_not_taken_twice() =>
        Assert.Contains("the diagonal is infinite", Refusal("already-z/spec.yaml"));

    [Fact]
    public void The_advice_on_a_stray_word_holds_the_word()
    {
        Assert.Contains("missing: [\"-\"]", Refusal("word-placeholder/spec.yaml"));
        var data = Load("word-placeholder/spec.yaml", "data.missing={ age: '-' }", DropRows);
        Assert.Equal(3, data.RowCounts.Sum(count => count.Dropped));
        Assert.Contains("age", data.PredictorNames);
    }

    [Fact]
    public void A_family_whose_number_is_a_code_can_be_exempted()
    {
        var line = PastedLine(Refusal("producers/abcd-777.yaml"));
        Assert.Equal(
            2, Load("producers/abcd-777.yaml", $"data.missing={line}").Clusters.Count(family => family == "777"));
    }

    [Fact]
    public void Ids_of_abcds_releases_5_and_6_join()
    {
        var data = Load("producers/abcd-ids.yaml");
        Assert.Equal(130, data.Subjects.Length);
        Assert.Contains("NDAR_INV", data.Notice("ids-matched-loosely").Message);
    }

    [Fact]
    public void Visits_are_pooled_by_an_id_of_two_columns()
    {
        const string Spec = "pooled-visits/spec.yaml";
        Assert.EndsWith("id: [id, visit]", Refusal(Spec));
        var data = Load(Spec, "data.e.id=[id, visit]", "data.p.id=[id, visit]");
        Assert.Equal(["0/a", "0/b", "1/a"], data.Subjects[..3]);
        Assert.Equal([0.27652, -1.42458, -1.71045], data.Tasks[0].Values[..3]);
        Assert.Equal(["0", "0", "1"], data.Clusters[..3]);
        Assert.Equal(data.Clusters, data.SplitGroups);
    }

    [Fact]
    public void A_subjects_runs_are_averaged_on_request()
    {
        const string Spec = "several-runs/spec.yaml";
        Assert.Contains("runs: average", Refusal(Spec));
        var data = Load(Spec, "data.e.connectome.runs=average");
        var first = new double[1];
        data.Predictors.Open(PathOf("several-runs")).Read([0], 0, 1, first);
        double FirstEdge(int run) =>
            double.Parse(File.ReadAllText(PathOf($"several-runs/m/sub-1_run-{run}.txt")).Split(' ')[1]);
        Assert.Equal((FirstEdge(1) + FirstEdge(2)) / 2, first[0], 1e-12);
        Assert.Contains("20 subjects with 2 files", data.Notice("runs-combined").Message);
    }

    [Theory]
    [InlineData("True", "False")]
    [InlineData("1", "0")]
    [InlineData("1.0", "0.0")]
    public void Levels_that_another_program_respelt_give_the_same_predictions(string yes, string no)
    {
        var original = File.ReadAllText(PathOf("predict-true-case/d.csv"));
        var respelt = Predict(original.Replace("TRUE", yes).Replace("FALSE", no));
        Assert.Equal(Predict(original).Values, respelt.Values);
        Assert.Equal(["level-respelt"], respelt.Notices.Select(notice => notice.Code).Distinct());
    }

    [Fact]
    public void A_level_that_training_did_not_see_is_named()
    {
        var changed = File.ReadAllText(PathOf("predict-true-case/d.csv")).Replace("TRUE", "perhaps");
        Assert.Contains("'perhaps'", Assert.Single(Predict(changed).Notices).Message);
    }

    private static string PathOf(string name) =>
        Places.InRepository($"tests/MtlSi.Pipeline.Tests/Loading/Fixtures/{name}");

    private static Outcome Run(string spec, params string[] sets) => Outcome.Of(PathOf(spec), sets);

    private static Dataset Load(string spec, params string[] sets) =>
        Loader.Load(LoadSettings.Of(SpecReader.Load(PathOf(spec), sets)));

    private static string Refusal(string spec) => Assert.Throws<InputException>(() => Load(spec)).Message;

    private static string PastedLine(string message) => message.Split("  missing: ")[^1];

    private static double Slope(Outcome outcome, string predictor) =>
        outcome.Coefficients.Single(row => row["task"] == "y1" && row["predictor"] == predictor).Number("estimate");

    private (double[] Values, Notice[] Notices) Predict(string rows)
    {
        const string Spec = "predict-true-case/spec.yaml";
        var model = ModelFile.Read(
            new DataFile(scratch.Write("model.json", Run(Spec).Text("model.json")), "model.json"));
        var predictor = new Predictor(SpecReader.Load(PathOf(Spec)), model, scratch.Folder);
        var predictions = predictor.Predict([scratch.Write("new.csv", rows)], []);
        return ([.. predictions.SelectMany(task => task.Predicted)], predictor.Notices);
    }
}
