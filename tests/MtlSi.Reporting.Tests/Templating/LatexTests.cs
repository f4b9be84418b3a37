using System.Diagnostics;
using System.Text.RegularExpressions;

namespace MtlSi.Reporting.Tests.Templating;

[Trait("Category", "Slow")]
public class LatexTests
{
    [Fact]
    public void Awkward_names_are_printed_and_not_obeyed()
    {
        using var folder = new Rendered(Samples.Validated(Samples.AwkwardNames[..5])).Save();
        folder.Write("x.tex", @"\errmessage{a name was run as a command}");
        var text = Compile(folder);
        Assert.Contains(@"<script>alert(1)</script>a_b&50%$x^2$\input{x}=1+1Zürich[U+8AAD][U+89E3]", text);
        Assert.Contains(@"a_b & 50% $x^2$ \input{x}", Run(folder, "pdftotext", "figures/predictions.pdf", "-"));
        Assert.Contains("Zürich", Run(folder, "pdftotext", "figures/predictions.pdf", "-"));
        Assert.Matches(@"image +420 +420 ", Run(folder, "pdfimages", "-list", "report.pdf"));
    }

    [Fact]
    public void A_figure_embeds_its_font_with_polish_greek_and_cyrillic_letters()
    {
        string[] names = ["Łódź-żółć", "Память", "Μνήμη"];
        using var folder = new Rendered(Samples.Analysis(predictors: names, share: 1)).Save();
        var text = Run(folder, "pdftotext", "figures/intervals.pdf", "-");
        Assert.All(names, name => Assert.Contains(name, text));
        var fonts = Run(folder, "pdffonts", "figures/intervals.pdf").TrimEnd().Split('\n')[2..];
        Assert.Equal(2, fonts.Length);
        Assert.All(fonts, font => Assert.Matches(@"\+Inter.* yes +yes +yes ", font));
    }

    [Fact]
    public void Sixty_five_tasks_fit_in_fifteen_pages()
    {
        using var folder = new Rendered(Samples.Analysis(Samples.Names("school ", 65), share: 0.9)).Save();
        Assert.Contains("seecoefficients.csv", Compile(folder));
        var pages = Regex.Match(Run(folder, "pdfinfo", "report.pdf"), @"Pages: +(\d+)").Groups[1].Value;
        Assert.InRange(int.Parse(pages), 5, 15);
    }

    [Fact]
    public void Every_character_up_to_the_mathematical_symbols_compiles()
    {
        var letters = Enumerable.Range(0, 0x400).Concat(Enumerable.Range(0x2000, 0x300))
            .Select(code => (char)code).Chunk(4)
            .Select(run => new string(run));
        var results = Samples.Analysis(Samples.AwkwardNames[5..], methods: ["mle"]);
        using var folder = new Rendered(
            results with
            {
                Notices = [.. letters.Chunk(20)
                .Select(words => Notice.Note("x", string.Join(' ', words)))]
            }).Save();
        Assert.Contains("\"q\",'r';{{1}}#~^^5c", Compile(folder));
    }

    [Theory]
    [InlineData("study", "taskwidth")]
    [InlineData("calibration", "lassopass")]
    [InlineData("empty", "Nothingwasselected")]
    [InlineData("long word", "zzzzzzzzzz")]
    [InlineData("families", "oddsratio")]
    [InlineData("many tasks", "patient42")]
    public void Each_kind_of_report_compiles_within_its_margins(string kind, string expected)
    {
        var files = kind switch
        {
            "study" => new Rendered(Samples.Study() with { SweptKeys = ["task width"] }),
            "calibration" => new Rendered(Samples.Study(isCalibration: true)),
            "long word" => new Rendered(Samples.Analysis(predictors: [new('z', 120), "x"], share: 1)),
            "families" => new Rendered(Samples.Clinic()),
            "empty" => new Rendered(Samples.Analysis(share: 0)),
            _ => new Rendered(Samples.Analysis(
                Samples.Names("patient ", 42), Samples.Names("lh_rostralanteriorcingulate_thickness_", 4))),
        };
        using var folder = files.Save();
        Assert.Contains(expected, Compile(folder));
        Assert.DoesNotMatch("Overfull|too large", File.ReadAllText(folder["report.log"]));
    }

    [Fact]
    public void A_paper_in_another_folder_can_input_tables_and_figures_as_documented()
    {
        using var folder = new Rendered(
            [.. new Rendered(Samples.Analysis()).Files.Select(
                file => file with { Name = $"results/meats/{file.Name}" })]).Save();
        folder.Write("report.tex", Docs.Example("results.md", "latex"));
        var text = Compile(folder);
        Assert.Contains("Intervalsbytask", text);
        Assert.Contains("Significantcoefficients", text);
    }

    [Fact]
    public void The_documented_template_compiles()
    {
        using var templates = new Scratch();
        var options =
            new ReportOptions { Templates = [templates.Write("mine.sbn-tex", Docs.Example("templates.md", "latex"))] };
        using var folder = new Rendered(Samples.Analysis(), options).Save();
        Assert.Contains("Intervalsbytask", Compile(folder));
    }

    /// <summary>The text of the compiled report, without white space.</summary>
    private static string Compile(Scratch folder)
    {
        Run(folder, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "report.tex");
        return Regex.Replace(Run(folder, "pdftotext", "report.pdf", "-"), @"\s", "");
    }

    private static string Run(Scratch folder, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(Places.Program(program), arguments)
        {
            WorkingDirectory = folder.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start);
        var (errors, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output[Math.Max(0, output.Length - 1500)..]);
        Assert.DoesNotContain("Syntax", errors.Result); // Poppler's word for a malformed PDF, which it then repairs.
        return output;
    }
}
