using GpIdent.Reports;
using Microsoft.Playwright;

namespace GpIdent.Cli.Tests;

/// <summary>Opens reports in the Chromium that is on the PATH.</summary>
[Platform(Exclude = "Win", Reason = "Windows allows no markup in a file's name.")]
public class BrowserTests
{
    private const string Markup = "<img src=x onerror=alert(1)><script>alert(2)<style>&amp;\"'.npz";

    private IPlaywright? playwright;
    private IBrowser? browser;

    [OneTimeSetUp]
    public async Task Launch()
    {
        string[] names = ["chromium", "chromium-browser", "google-chrome"];
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var chromium = names.SelectMany(_ => folders, (name, folder) => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        if (chromium is null)
        {
            Assert.Ignore("No Chromium is on the PATH. On Debian, install the package chromium.");
        }

        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
    }

    [OneTimeTearDown]
    public async Task Close()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
    }

    [Test]
    public async Task The_report_of_a_file_with_markup_in_its_name_is_offline_and_fits_a_phone()
    {
        using var run = new HeatRun(Markup);
        run.Identify("--noise", "1", "--out", "result").Succeeded();
        var page = await Open(run.Folder["result/report.html"]);
        Assert.That(await page.Locator("h1").InnerTextAsync(), Does.EndWith(Markup));
        Assert.That(await page.Locator("#u-data, #u-denoised, #u-simulated, #u-residual, #c0").CountAsync(), Is.EqualTo(5));

        // The lines of a subscript sit lower than its base only if the browser has typeset the MathML.
        var (letter, subscript) =
            (await page.Locator("msub mi").Nth(0).BoundingBoxAsync(), await page.Locator("msub mi").Nth(1).BoundingBoxAsync());
        Assert.That(subscript!.Y + subscript.Height, Is.GreaterThan(letter!.Y + letter.Height + 1));
    }

    [Test]
    public async Task Markup_in_any_part_of_a_result_stays_text()
    {
        using var scratch = new ScratchFolder();
        var (grid, heat) = (SampleResults.SmallGrid, Samples.Heat(SampleResults.SmallGrid));
        var result = SampleResults.Of(grid, SampleResults.Varying(grid, "u", "x", at => at[0]) with { Formula = Markup }) with
        {
            Warnings = [new Warning(Markup, Markup)],
            Choices = [new Choice(Markup, Markup)],
            Configuration = """{ "<img src=x>": { "name": "<img src=x>", "terms": ["<script>"] } }""",
            Command = [Markup],
        };
        var page = await Open(scratch.Write("report.html", HtmlReport.Render(result, new ReportData(heat) { SimulationProblem = Markup })));
        Assert.That(await page.Locator(".alert").AllInnerTextsAsync(), Has.Exactly(2).EndWith(Markup));
    }

    [Test]
    public async Task The_report_of_a_joint_fit_keeps_markup_as_text_and_fits_a_phone()
    {
        using var scratch = new ScratchFolder();
        var fit = SampleFit.Of(SampleFit.Lattice([0, 0.1, 0.3], SampleFit.Levels(40, 2)), offset: x => x / 10);
        var result = fit.Result with { Noise = [fit.Result.Noise[0] with { Description = Markup }] };
        var data = new ReportData(fit.Fitted) { Observations = fit.Observations };
        var page = await Open(scratch.Write("report.html", HtmlReport.Render(result, data)));
        Assert.That(await page.Locator("#u-ladder, #u-measured, #u-fitted, #u-sensor-3, #u-offsets").CountAsync(), Is.EqualTo(5));
        Assert.That(await page.Locator("main").InnerTextAsync(), Does.Contain(Markup));
    }

    /// <summary>Loads a page at a phone's width and checks what must hold for every page.</summary>
    private async Task<IPage> Open(string path)
    {
        var page = await browser!.NewPageAsync(new() { ViewportSize = new() { Width = 360, Height = 740 }, Offline = true });
        var (address, troubles) = (new Uri(path).AbsoluteUri, new List<string>());
        page.Console += (_, message) => troubles.Add($"console: {message.Text}");
        page.PageError += (_, error) => troubles.Add($"error: {error}");
        page.Dialog += (_, dialog) => troubles.Add($"dialog: {dialog.Message}");
        page.Request += (_, request) => troubles.AddRange(request.Url == address ? [] : [$"request: {request.Url}"]);
        await page.GotoAsync(address);
        var decoded = await page.EvaluateAsync<bool[]>("""
            Promise.all([...document.querySelectorAll('image')].map(image =>
                Object.assign(new Image(), { src: image.href.baseVal }).decode().then(() => true, () => false)))
            """);
        Assert.That(decoded, Is.Not.Empty.And.All.True, "every map is a valid picture");
        Assert.That(await page.Locator("img, script, body style").CountAsync(), Is.Zero);
        Assert.That(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), Is.AtMost(360), "nothing spills sideways");
        Assert.That(troubles, Is.Empty);
        return page;
    }
}
