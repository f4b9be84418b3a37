using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace MtlSi.Reporting.Tests.Templating;

/// <summary>Each test also fails on any console message, script error, dialog or request.</summary>
[Trait("Category", "Slow")]
public sealed class BrowserTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    private const string Table = "#table-coefficients";
    private readonly Scratch scratch = new();
    private readonly ConcurrentQueue<string> trouble = new();
    private IPage page;

    public async ValueTask DisposeAsync()
    {
        if (page is not null)
            await page.CloseAsync();
        scratch.Dispose();
        Assert.Empty(trouble);
    }

    [Fact]
    public async Task Awkward_names_stay_text()
    {
        await Open(new Rendered(Samples.Validated(Samples.AwkwardNames)));
        Assert.Equal(1, await page.Locator("script").CountAsync());
        Assert.StartsWith(string.Join(' ', Samples.AwkwardNames[..^1]), await page.Locator("h1").TextContentAsync());
        await page.Locator($"{Table} select[aria-label=Task]")
            .SelectOptionAsync(new SelectOptionValue { Label = Samples.AwkwardNames[0] });
        Assert.Equal([Samples.AwkwardNames[0]], (await Column(1)).Distinct());
    }

    [Fact]
    public async Task Columns_sort_by_value_in_both_directions()
    {
        var results = Samples.Analysis();
        var coefficients = results.Methods.SelectMany(method => method.Coefficients).ToArray();
        await Open(new Rendered(results));
        await Sort("Estimate");
        Assert.Equal(coefficients.OrderBy(c => c.Interval.Estimate).Select(c => c.Predictor), await Column(2));
        await Sort("Estimate");
        Assert.Equal(
            coefficients.OrderByDescending(c => c.Interval.Estimate).Select(c => c.Predictor), await Column(2));
        await Sort("p");
        Assert.Equal(coefficients.OrderBy(c => c.Interval.PValue).Select(c => c.Predictor), await Column(2));
        await Sort("Predictor");
        Assert.Equal(coefficients.Select(c => c.Predictor).OrderBy(name => int.Parse(name[2..])), await Column(2));
    }

    [Fact]
    public async Task Filters_combine_and_count()
    {
        var results = Samples.Analysis();
        await Open(new Rendered(results));
        await page.Locator($"{Table} select[aria-label=Method]")
            .SelectOptionAsync(new SelectOptionValue { Label = "mle" });
        await page.Locator($"{Table} input[type=search]").FillAsync("SPEED pc1");
        var expected = results.Methods[1].Coefficients.Where(
            c => c.Task == "speed" && c.Predictor.StartsWith("PC1", StringComparison.Ordinal)).ToArray();
        Assert.Equal(expected.Select(c => c.Predictor), await Column(2));
        await page.Locator(Table).GetByLabel("Bold rows only").CheckAsync();
        Assert.Equal(expected.Where(c => c.Interval.IsSignificant).Select(c => c.Predictor), await Column(2));
        Assert.Equal("1 of 48 rows", await page.Locator($"{Table} output").TextContentAsync());
    }

    [Theory]
    [InlineData("analysis")]
    [InlineData("study")]
    [InlineData("calibration")]
    public async Task A_phone_needs_no_sideways_scrolling_and_every_link_has_its_target(string kind)
    {
        var files = kind == "analysis"
            ? new Rendered(Samples.Validated([new('W', 90), "b"]))
            : new Rendered(Samples.Study(kind == "calibration"));
        await Open(files, width: 360);
        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.True(await page.EvaluateAsync<bool>(
            "[...document.querySelectorAll('a')].every(a => document.querySelector(a.hash))"));
    }

    [Fact]
    public async Task Printing_unfolds_panels_and_shows_a_table_whole_or_names_its_file()
    {
        var tasks = Samples.Names("task", 5);
        await Open(new Rendered(Samples.Analysis(tasks) with { Connectomes = [Samples.Connectome(14, tasks)] }));
        Assert.True(await page.Locator("details:not([open])").CountAsync() > 0);
        Assert.True(await page.Locator("#table-networks table").IsVisibleAsync());
        await page.PdfAsync();
        Assert.Equal(0, await page.Locator("details:not([open])").CountAsync());
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        Assert.True(await page.Locator($"{Table} .scroll")
            .EvaluateAsync<bool>("box => box.scrollHeight <= box.clientHeight + 1"));
        Assert.False(await page.Locator("#table-networks table").IsVisibleAsync());
        Assert.Contains("140 rows; see networks.csv", await page.Locator("#table-networks").InnerTextAsync());
    }

    [Fact]
    public async Task The_browser_decodes_a_map()
    {
        await Open(new Rendered(Samples.Validated(["a", "b"])));
        const string Decode =
            "async node => { const image = new Image(); image.src = node.href.baseVal; await image.decode(); return "
                + "image.width; }";
        Assert.Equal(420, await page.Locator("#figure-maps image").First.EvaluateAsync<int>(Decode));
    }

    private async Task Open(Rendered files, int width = 1280)
    {
        var address = new Uri(scratch.Write("report.html", files["report.html"])).AbsoluteUri;
        page = await chromium.NewPage(width);
        page.Console += (_, message) => trouble.Enqueue(message.Text);
        page.PageError += (_, error) => trouble.Enqueue(error);
        page.Dialog += (_, dialog) =>
        {
            trouble.Enqueue($"dialog: {dialog.Message}");
            _ = dialog.DismissAsync();
        };
        page.Request += (_, request) =>
        {
            if (request.Url != address && !request.Url.StartsWith("data:", StringComparison.Ordinal))
                trouble.Enqueue(request.Url);
        };
        await page.GotoAsync(address);
    }

    private Task Sort(string title) =>
        page.Locator($"{Table} th button").GetByText(title, new() { Exact = true }).ClickAsync();

    private Task<IReadOnlyList<string>> Column(int index) =>
        page.Locator($"{Table} tbody tr:visible td:nth-child({index + 1})").AllTextContentsAsync();
}
