using System.Text.Json.Nodes;

namespace MtlSi.Spec.Tests;

public class SchemaTests
{
    private static readonly (string Path, SchemaNode Schema)[] Leaves =
        [.. Keys(SpecSchema.Root, "").Where(key => !Keys(key.Schema, "").Any())];

    [Fact]
    public void The_embedded_schema_is_the_published_one_and_refers_only_to_itself()
    {
        Assert.Equal(File.ReadAllText(Places.InRepository("schemas/mtlsi.schema.json")), SpecSchema.Text);
        Assert.All(SpecSchema.Text.Split("\"$ref\": ")[1..], rest => Assert.StartsWith("\"#/definitions/", rest));
    }

    [Fact]
    public void Every_key_has_help_text_and_is_in_the_manual()
    {
        var manual = File.ReadAllText(Places.InRepository("docs/spec.md"));
        Assert.All(Keys(SpecSchema.Root, ""), key => Assert.NotNull(key.Schema["description"]));
        Assert.All(Leaves, key => Assert.Matches($"[`.]{key.Path.Split('.')[^1]}`", manual));
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(2, "then")]
    [InlineData(3, "else")]
    public void Each_default_of_the_schema_is_the_default_of_the_records(int version, string? branch)
    {
        var (first, later) = (SpecSchema.Root["then"], SpecSchema.Root["else"]);
        SchemaNode[] branches = branch is null ? [first] : [later, later[branch]];
        var ofVersion = branches.SelectMany(one => Defaults(one, "")).ToList();
        Assert.Equal(Defaults(first, "").Select(key => key.Path).Order(), ofVersion.Select(key => key.Path).Order());
        Assert.DoesNotContain(
            Leaves, key => key.Schema["default"] is not null && ofVersion.Exists(own => own.Path == key.Path));
        foreach (var (path, schema) in Leaves.Where(key => key.Schema["default"] is not null).Concat(ofVersion))
        {
            var yaml = $"version: {version}\n" +
                (path.StartsWith("study") ? "study: {}" : "tasks: [a]\ndata: { edges: { file: x, connectome: {} } }");
            Assert.Equal(Specs.Dump(Specs.Read(yaml).Settings),
                Specs.Dump(Specs.Read(yaml, $"{path}={schema["default"]!.Element.GetRawText()}").Settings));
        }
    }

    [Fact]
    public void Every_key_of_the_schema_reaches_the_records()
    {
        var others = new Dictionary<string, string>
        {
            ["data.edges.files"] = "x{id}",
            ["data.edges.missing"] = "-9",
            ["data.edges.not_missing"] = "NA",
            ["tasks.from"] = "edges",
            ["tasks.levels"] = "[low, high]",
            ["groups"] = "{ g: [a] }",
            ["inference.contrasts"] = "{ c: 'a[x]' }",
            ["compare"] = "lasso",
            ["study.methods"] = "lasso",
            ["study.design.n"] = "50",
            ["study.design.family"] = "poisson",
        };
        foreach (var (path, schema) in Leaves.Where(key => key.Path != "version"))
        {
            var branch = schema.Branches[0];
            var ofVersion = Defaults(SpecSchema.Root["then"], "").FirstOrDefault(key => key.Path == path).Schema;
            var standard = (ofVersion ?? schema)["default"]?.List[0].Element.ToString();
            string[] values = others.TryGetValue(path, out var other) ? [other]
                : branch.Choices.Except([standard!]).ToArray() is [_, ..] choices ? choices
                : branch.Types is ["boolean"]
                    ? [path.EndsWith("same_rows") ? "false" : "true"] : branch.Types is ["number"] ? ["0.05"] : ["5"];
            var yaml = path.StartsWith("study")
                ? "version: 1\nstudy: { design: { same_rows: true } }\ngroups: { g: [1] }"
                : $"version: 1\ntasks: {{ name: a }}\ndata: {{ edges: {{ file: x, connectome: {{}} }} }}";
            string[] before = path switch
            {
                "keep" or "weights" or "tasks.family" or "tasks.event" or "tasks.time" or "tasks.levels"
                    or "study.design.family" or "study.design.weight_sd" => ["version=2"],
                "study.design.mean" or "study.design.dispersion" or "study.design.offset_sd" =>
                    ["version=2", "study.design.family=poisson"],
                "study.design.censoring" => ["version=2", "study.design.family=survival"],
                "study.design.cluster_correlation" or "study.design.between_share" => ["study.design.cluster_size=2"],
                "study.design.cluster_error_correlation" =>
                    ["study.design.cluster_size=2", "study.design.cluster_correlation=0.5"],
                "study.design.confounders" or "study.design.confounder_size" =>
                    ["study.design.kept_correlation=0.5", "study.design.confounders=2"],
                "study.design.reference_share" or "study.design.factor_effect" => ["study.design.factor_levels=3"],
                "evaluate.vary_pca" => ["preprocess.pca=2"],
                "noise.cluster" => ["noise.errors=robust"],
                "data.edges.connectome.name_column" or "data.edges.connectome.network_column" =>
                    ["data.edges.connectome.regions=r.csv"],
                "data.edges.connectome.runs" =>
                    ["data.edges.file=null", "data.edges.files=x{id}", "data.edges.connectome.from=timeseries"],
                _ => [],
            };
            string[] also = path == "data.edges.files" ? ["data.edges.file=null"] : [];
            Assert.All(values, value =>
            {
                var changed = Specs.Read(yaml, [.. before, .. also, $"{path}={value}"]);
                Assert.NotEqual(Specs.Dump(Specs.Read(yaml, before).Settings), Specs.Dump(changed.Settings));
                ReaderTests.AssertReadsBack(changed);
            });
        }
    }

    [Fact]
    public async Task What_an_editor_sees_is_valid_without_our_reader()
    {
        var schema = await NJsonSchema.JsonSchema.FromJsonAsync(SpecSchema.Text);
        Assert.Empty(schema.Validate(Specs.Read(Specs.Analysis).ResolvedJson().ToJsonString()));
        Assert.Empty(schema.Validate(Specs.Read(Specs.Study).ResolvedJson().ToJsonString()));
        var lone =
            JsonNode.Parse("""{ "version": 1, "data": { "file": "x.csv", "missing": [-9] }, "tasks": [7, false] }""")!;
        Assert.Empty(schema.Validate(lone.ToJsonString()));
        lone["penalty"] = 2;
        Assert.NotEmpty(schema.Validate(lone.ToJsonString()));
    }

    private static IEnumerable<(string Path, SchemaNode Schema)> Defaults(SchemaNode schema, string path) =>
        schema.Keys is []
        ? [(path[1..], schema)]
        : schema.Keys.SelectMany(key => Defaults(schema.Member(key), $"{path}.{key}"));

    // The sources are represented by one called edges.
    private static IEnumerable<(string Path, SchemaNode Schema)> Keys(SchemaNode schema, string prefix) =>
        schema.Branch("object") is not { } section ? []
        : section.Keys is [] ? Keys(section.Member("edges")!, $"{prefix}edges.")
        : section.Keys.SelectMany(key =>
            Keys(section.Member(key)!, $"{prefix}{key}.").Prepend((prefix + key, section.Member(key)!)));
}
