using System.Text.Json.Nodes;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Output;
using MtlSi.Reporting.Templating;
using Scriban.Runtime;

namespace MtlSi.Reporting.Tests;

/// <summary>The documented names are a promise, so the pages and the code must list the same ones.</summary>
public class DocsTests
{
    private static readonly Report Analysis = AnalysisReport.Of(Samples.Validated(["a", "b"]), new());
    private static readonly Rendered AnalysisFiles = new(Samples.Validated(["a", "b"]));
    private static readonly Rendered CalibrationFiles = new(Samples.Study(isCalibration: true));

    [Theory]
    [InlineData("Variables", "")]
    [InlineData("A section", "sections")]
    [InlineData("A figure", "figures.intervals")]
    [InlineData("A panel", "figures.intervals.panels")]
    [InlineData("A table", "tables.coefficients")]
    [InlineData("A column", "tables.coefficients.columns")]
    [InlineData("A row", "tables.coefficients.rows")]
    [InlineData("A cell", "tables.coefficients.rows.cells")]
    public void The_documented_variables_are_the_models(string heading, string path)
    {
        var fields = TemplateModel.Of(Analysis, ResultTables.OfAnalysis);
        fields["results"] = null;
        foreach (var step in path.Split('.', StringSplitOptions.RemoveEmptyEntries))
            fields = (ScriptObject)(fields[step] is ScriptArray list ? list[0] : fields[step]);
        Assert.Equal(fields.Keys.Order(), Docs.Names("templates.md", heading).Order());
    }

    [Fact]
    public void Every_figure_table_and_built_in_template_is_documented()
    {
        Block[] blocks =
        [
            .. Analysis.Blocks(), .. AnalysisReport.Of(Samples.Clinic(), new()).Blocks(),
            .. AnalysisReport.Of(Samples.Everything(["a", "b"]), new()).Blocks(),
            .. StudyReport.Of(Samples.Study()).Blocks(),
        ];
        var figures = TemplateModel.FigureNames(ResultTables.OfAnalysis);
        var tables = TemplateModel.TableNames(ResultTables.OfAnalysis);
        Assert.Equal(figures.Order(), blocks.OfType<Figure>().Select(figure => figure.Name).Distinct().Order());
        Assert.Equal(tables.Order(), blocks.OfType<Table>().Select(table => table.Name).Distinct().Order());
        Assert.Equal(figures.Order(), Docs.Names("results.md", "Figures").Order());
        Assert.Equal(tables.Order(), Docs.Names("results.md", "Tables").Order());
        Assert.Equal(BuiltInTemplates.Names.Order(), Docs.Names("templates.md", "Built-in parts").Order());
    }

    [Fact]
    public void Every_csv_file_is_documented_with_its_columns_in_order()
    {
        var documented = Docs.Rows("results.md", "CSV files")
            .ToDictionary(row => Docs.Quoted(row[0])[0], row => Docs.Quoted(row[2]));
        var written = new[] { AnalysisFiles, CalibrationFiles }
            .SelectMany(files =>
                files.Names.Where(name => name.EndsWith(".csv", StringComparison.Ordinal))
                    .Select(name => (name, files.Csv(name)[0])))
            .ToDictionary(file => file.name, file => file.Item2.Except(["id", "a", "b", "mean"]));
        Assert.Equal(written.Keys.Order(), documented.Keys.Order());
        Assert.All(written, file => Assert.Equal(file.Value, documented[file.Key]));
        Assert.Equal(
            written.Values.SelectMany(columns => columns).Distinct().Order(),
            Docs.Names("results.md", "Columns").Order());
    }

    [Fact]
    public void Every_key_of_results_json_is_documented()
    {
        var keys = new[] { AnalysisFiles, CalibrationFiles }.SelectMany(
            files => JsonNode.Parse(files["results.json"]).AsObject().Select(field => field.Key));
        Assert.Equal(keys.Distinct().Order(), Docs.Names("results.md", "results.json").Order());
    }

    [Fact]
    public void The_documented_html_template_runs()
    {
        using var scratch = new Scratch();
        var options =
            new ReportOptions { Templates = [scratch.Write("mine.sbn-html", Docs.Example("templates.md", "html"))] };
        var html = new Rendered(Samples.Analysis(), options)["report.html"];
        Assert.Contains("id=\"figure-intervals\"", html);
        Assert.Equal(
            Samples.Analysis().Main().Coefficients.Count(c => c.Interval.IsSignificant), html.AsSpan().Count("<li>"));
    }
}
