using Microsoft.Playwright;

namespace MtlSi.Reporting.Tests.Templating;

/// <summary>One headless Chromium for all the tests, started when the first needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private IPlaywright playwright;
    private IBrowser browser;

    public async Task<IPage> NewPage(int width)
    {
        var path = Places.Program("chromium");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Timeout = 180_000 });
        var page = await browser.NewPageAsync(
            new() { ViewportSize = new() { Width = width, Height = 900 }, Offline = true });
        page.SetDefaultTimeout(120_000);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        playwright?.Dispose();
    }
}
