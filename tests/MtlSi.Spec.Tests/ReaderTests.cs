using System.Text;

namespace MtlSi.Spec.Tests;

public class ReaderTests
{
    [Fact]
    public void The_shortest_spec_takes_every_default()
    {
        var spec = Specs.With();
        Assert.Equal(Specs.Dump(new Specification { Data = spec.Data, Tasks = spec.Tasks }), Specs.Dump(spec));
        Assert.Equal(["exact", "mle"], spec.Methods().Select(method => method.Label));
        Assert.Equal("d.csv", Assert.Single(spec.Data).File);
    }

    [Theory]
    [InlineData("analysis-v1")]
    [InlineData("study-v1")]
    public void A_stored_version_1_spec_keeps_its_meaning(string name)
    {
        var resolved = Specs.Read(Specs.Stored($"{name}.yaml")).ResolvedYaml();
        if (Environment.GetEnvironmentVariable("MTLSI_UPDATE_GOLDEN") == "1")
            File.WriteAllText(Places.InRepository($"tests/MtlSi.Spec.Tests/Samples/{name}.resolved.yaml"), resolved);
        Assert.Equal(Specs.Stored($"{name}.resolved.yaml"), resolved);
        AssertReadsBack(Specs.Read(Specs.Stored($"{name}.yaml")));
    }

    [Fact]
    public void Every_known_case_reads_and_reads_back() => AssertSpecsReadBack(Places.KnownCase(""));

    [Fact]
    public void Every_case_on_real_data_reads_and_reads_back() => AssertSpecsReadBack(Places.Shared("cases"));

    [Fact]
    public void Comments_spacing_quotes_and_key_order_change_nothing()
    {
        var tidy = Specs.Read("""
            version: 1
            data: { a: a.csv, b: { file: in/b.csv } }
            where: age < 40 and site != "CMU"
            covariates: site + factor(sex) + motion^2
            tasks: [{ name: y, response: log(y) + 1 }]
            selection: { penalty: "logspace(1, 6, 20)", v: 0.7 }
            compare: [mle(v = 1)]
            """);
        var untidy = Specs.Read("""
            compare: mle(v=1.0)   # a comment
            tasks:
              - response: (log( `y` ))+1.0
                name: "y"
            covariates: [site, factor( sex ), motion ^ 2]
            where: (age<40) & site!='CMU'
            data:
              b: in\b.csv
              a: a.csv
            title:
            version: 1
            """);
        Assert.Equal(Specs.Dump(tidy.Settings), Specs.Dump(untidy.Settings));
    }

    [Fact]
    public void Names_that_look_like_other_things_stay_text()
    {
        var spec = Specs.Read(
            "version: 1\ndata: { file: 2024, id: no, missing: [.5, 007, null] }\ntasks: [1415889_a_at, no, 007, " +
            "1e3, null, a-b]");
        string[] names = ["1415889_a_at", "no", "007", "1e3", "null", "a-b"];
        Assert.Equal(names, spec.Settings.Tasks.Select(task => task.Name));
        Assert.Equal(names, spec.Settings.Tasks.Select(task => task.Response.Text));
        Assert.Equal([".5", "007", "null", "no", "2024"],
            [.. spec.Settings.Data[0].Missing, spec.Settings.Data[0].Id!, spec.Settings.Data[0].File!]);
        AssertReadsBack(spec);
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void A_spec_saved_on_Windows_reads(int codePage, bool withMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        using var scratch = new Scratch();
        var text = "version: 1\r\ntitle:\tZürich – 5 €\t\r\n\t\r\ndata:\r\n\tone:\r\n\t\tfile: " +
            "..\\raw\\d.csv\r\ntasks: [a]\r\n";
        var spec = SpecReader.Load(
            scratch.Write("my.study.yaml", [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]));
        Assert.Equal(("Zürich – 5 €", "../raw/d.csv"), (spec.Settings.Title, spec.Settings.Data[0].File));
        Assert.Equal(("my.study", scratch.Folder), (spec.Name, spec.Folder));
        Assert.EndsWith(":4:1", spec.Locate("data"));
    }

    [Theory]
    [InlineData("{ train: 0.7 }", 0.7, 0.15, 0.15)]
    [InlineData("{ train: 0.8, validation: 0.2 }", 0.8, 0.2, 0)]
    [InlineData("{ test: 0.2 }", 0.7, 0.1, 0.2)]
    [InlineData("{ group_by: family }", 0.8, 0.1, 0.1)]
    [InlineData("none", 1, 0, 0)]
    public void Shares_left_out_are_filled_in(string split, double train, double validation, double test)
    {
        var spec = Specs.With($"split={split}", "selection.penalty=2").Split;
        Assert.Equal((train, validation, test), (spec.Train, spec.Validation, spec.Test));
    }

    [Fact]
    public void Overrides_replace_add_and_remove()
    {
        var spec = Specs.Read(
            Specs.Analysis, "inference.level=0.8", "inference.level=0.5", "where=null", "predictors=*_x + `a b`",
            "tasks[1].response=rt",
            "compare=[]", "data.series=null", "tasks.0.from=people").Settings;
        Assert.Equal((0.5, TargetKind.Full, null, "*_x + `a b`"),
            (spec.Inference.Level, spec.Inference.Target, spec.Where, spec.Predictors!.Text));
        Assert.Equal(
            ("rt", "reading", "people"), (spec.Tasks[1].Response.Text, spec.Tasks[0].Name, spec.Tasks[0].From[0]));
        Assert.Equal((0, 2), (spec.Compare.Length, spec.Data.Length));
        Assert.Equal(
            ("d.csv", "subject #1"),
            Specs.With("data.id=subject #1").Data is [var source] ? (source.File, source.Id) : default);
    }

    [Fact]
    public void Aliases_and_merges_are_written_out()
    {
        var spec =
            Specs.Read(
                "version: 1\ntasks: &all [a, b]\ngroups: { g: *all }\ndata:\n  x: &x { file: x.csv, id: s }\n  z: " +
                "{ <<: *x, file: z.csv }")
                    .Settings;
        Assert.Equal(["a", "b"], spec.Groups[0].Tasks);
        Assert.Equal(("z.csv", "s"), (spec.Data[1].File, spec.Data[1].Id));
    }

    [Fact]
    public void A_method_runs_once_under_its_canonical_label() => Assert.Equal(
        ["mle", "split(0.5)", "mle(v = 1)", "exact"],
        Specs.With("inference.method=mle", "compare=[mle, split(1/2), split(0.50), mle(v=0.7), mle(v=1), exact]")
            .Methods()
            .Select(method => method.Label));

    internal static void AssertReadsBack(LoadedSpec spec) =>
        Assert.Equal(
            Specs.Dump(spec.Settings with { Slurm = new SlurmSpec() }),
            Specs.Dump(Specs.Read(spec.ResolvedYaml()).Settings));

    private static void AssertSpecsReadBack(string folder)
    {
        var files = Directory.GetFiles(folder, "*.yaml", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        Assert.All(files, file => AssertReadsBack(SpecReader.Load(file)));
    }
}
