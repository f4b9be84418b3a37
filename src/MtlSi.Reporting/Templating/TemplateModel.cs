using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Output;
using Scriban.Runtime;

namespace MtlSi.Reporting.Templating;

/// <summary>
/// The variables that templates see, as docs/templates.md lists them. Names may be added, never changed or removed.
/// </summary>
internal static class TemplateModel
{
    public static ScriptObject Of(Report report, AnalysisTable[] declared)
    {
        var (figures, tables) = (Empty(FigureNames(declared)), Empty(TableNames(declared)));
        var (figureCount, tableCount) = (0, 0);
        foreach (var block in report.Blocks())
        {
            if (block is Figure figure)
                figures[block.Name] = Of(figure, ++figureCount);
            else
                tables[block.Name] = TableModel.Of((Table)block, ++tableCount);
        }

        ScriptObject SectionOf(Section section) => new()
        {
            ["name"] = section.Name,
            ["title"] = section.Title,
            ["text"] = section.Text,
            ["blocks"] = List(section.Blocks, block => (block is Figure ? figures : tables)[block.Name]),
        };
        return new()
        {
            ["kind"] = report.Kind,
            ["title"] = report.Title,
            ["subtitle"] = report.Subtitle,
            ["findings"] = new ScriptArray(report.Findings),
            ["brief"] = report.Brief is { } brief ? new ScriptArray(brief) : null,
            ["warnings"] = Messages(report.Notices, Severity.Warning),
            ["in_doubt"] = report.IsInDoubt,
            ["notes"] = Messages(report.Notices, Severity.Note),
            ["sections"] = List(report.Sections, SectionOf),
            ["figures"] = figures,
            ["tables"] = tables,
            ["fonts"] = new Markup(WebFonts.Rules(
                report.Blocks().OfType<Figure>().SelectMany(figure => figure.Panels.Concat(figure.Keys)))),
            ["methods"] = report.Methods.Text,
            ["references"] = new ScriptArray(report.Methods.References),
            ["provenance"] = SectionOf(report.Record),
            ["spec_lines"] = List(report.Provenance.ResolvedSpec.TrimEnd().Split('\n'), line => new ScriptObject
            {
                ["indent"] = line.Length - line.TrimStart(' ').Length,
                ["text"] = line,
            }),
            ["version"] = report.Provenance.Version,
        };
    }

    public static string[] FigureNames(AnalysisTable[] declared) =>
        [.. BlockNames.Figures.Union(declared.Where(one => one.Figure is not null).Select(one => one.Name))];

    public static string[] TableNames(AnalysisTable[] declared) =>
        [.. BlockNames.Tables.Union(declared.Where(one => one.Table is not null).Select(one => one.Name))];

    /// <summary>The tree of results.json, with null for a number that does not exist.</summary>
    public static object? Results(object? value) => value switch
    {
        double number => double.IsFinite(number) ? number : null,
        Fields fields => Results([.. fields.Keys], [.. fields.Values]),
        TidyTable table when table.Header() is var header => List(table.Rows(), row => Results(header, row)),
        Array items => List(items.Cast<object?>(), Results),
        _ => value,
    };

    public static ScriptArray List<T>(IEnumerable<T> items, Func<T, object?> convert)
    {
        var list = new ScriptArray();
        foreach (var item in items)
            list.Add(convert(item));
        return list;
    }

    public static ScriptObject Start(Block block, string kind, int number) => new()
    {
        ["kind"] = kind,
        ["name"] = block.Name,
        ["number"] = number,
        ["title"] = block.Title,
        ["caption"] = block.Caption,
        ["file"] = new Markup($"{kind}s/{block.Name}"),
    };

    private static ScriptObject Results(string[] names, object?[] values)
    {
        var fields = new ScriptObject();
        for (var i = 0; i < names.Length; i++)
            fields[names[i]] = Results(values[i]);
        return fields;
    }

    private static ScriptObject Empty(string[] names) => Results(names, new object?[names.Length]);

    private static ScriptArray Messages(Notice[] notices, Severity severity) =>
        List(notices.Where(notice => notice.Severity == severity), notice => notice.Message);

    private static ScriptObject Of(Figure figure, int number)
    {
        ScriptObject PanelOf(Canvas panel) =>
            new() { ["svg"] = new Markup(Svg.Of(panel)), ["width"] = (int)Math.Ceiling(panel.Width) };
        var model = Start(figure, "figure", number);
        model["narrow"] = figure is { Zoom: 1, Panels: [{ Width: <= 400 }] };
        model["keys"] = List(figure.Keys, PanelOf);
        model["panels"] = List(figure.Panels.Where(panel => !panel.IsFolded), PanelOf);
        model["more_panels"] = List(figure.Panels.Where(panel => panel.IsFolded), PanelOf);
        model["panel_width"] = (int)(figure.Zoom * figure.Panels.Max(panel => Math.Ceiling(panel.Width)));
        model["pages"] = List(figure.Pages(), page => Math.Round(
            page.Width / Sheet.Width * Math.Min(1, Math.Min(Sheet.Width / page.Width, Sheet.PageHeight / page.Height)),
            3));
        return model;
    }
}
