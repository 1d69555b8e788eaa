using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace GpIdent.Reports.Tests;

[SetCulture("de-DE")]
public partial class HtmlReportTests
{
    private static readonly Grid Small = SampleResults.SmallGrid;

    [Test]
    public void The_equation_and_its_warnings_come_before_everything_else()
    {
        var page = HtmlReport.Render(SampleResults.OneField(), new ReportData(Samples.Heat(Small)));
        string[] landmarks =
            ["<math>", "Warning: ambiguous", "<h2>Coefficients", "id=\"u-data\"", "<h2>Rival", "<h2>Settings", "&#39;my data.npz&#39;"];
        Assert.That(landmarks.Select(landmark => page.IndexOf(landmark, StringComparison.Ordinal)), Is.Ordered.And.All.Positive);
    }

    [Test]
    public void The_errors_are_relative_L1_distances_over_the_simulated_times()
    {
        var early = new Grid(Small.Axes[0], new Axis("t", 0, 0.5, 3));
        var data = new ReportData(Samples.Of(Small, at => at[1] > 1 ? 100 : -2))
        {
            Denoised = Samples.Of(Small, _ => -2.5),
            Simulated = Samples.Of(early, _ => -3),
            SimulationProblem = "It blew up at t = 1.2.",
        };
        Assert.That(
            HtmlReport.Render(SampleResults.OneField(), data),
            Does.Contain("<strong>20%</strong>").And.Contain("by 50%").And.Contain("stops early.</strong> It blew up at t = 1.2."));
        Assert.That(
            HtmlReport.Render(SampleResults.OneField(), data with { SimulationProblem = null }),
            Does.Contain("is 20% off the denoised data. So either it is wrong"));
    }

    [Test]
    public void Fields_on_another_grid_are_refused() =>
        Assert.That(() => HtmlReport.Render(SampleResults.OneField(), new ReportData(Samples.Heat())), Throws.ArgumentException);

    [TestCase("xt", 8)]
    [TestCase("xyt", 16)]
    [TestCase("xyzt", 20)]
    public void Every_rank_gets_its_maps_and_every_id_is_unique(string axes, int leastPlots)
    {
        var grid = new Grid(axes.Select(name => new Axis(name.ToString(), -1, 0.25, 9)));
        var field = Samples.Of(grid, at => at.Sum());
        var result = SampleResults.Of(grid, SampleResults.Varying(grid, "u", axes, at => at[0] * at[^1]));
        var page = HtmlReport.Render(result, new ReportData(field) { Denoised = field, Simulated = field });
        Assert.That(SvgFiles.InPage(page).Count(), Is.AtLeast(leastPlots));
        Assert.That(Id().Matches(page).Select(match => match.Value), Is.Unique);
        Assert.That(page, Does.Not.Contain("NaN\"").And.Not.Contain(">NaN"));
    }

    [Test]
    public void Many_large_fields_of_pure_noise_stay_under_3_MB()
    {
        // Noise does not compress, so this is the worst case for the maps.
        var grid = new Grid(new Axis("x", 0, 1, 260), new Axis("y", 0, 1, 260), new Axis("t", 0, 1, 3));
        var random = new Random(1);
        var noise = Samples.Evaluate(grid, _ => random.NextDouble());
        string[] names = ["u", "v", "w"];
        var fields = new Trajectory(grid, names.Select(name => new Field(name, noise)));
        var term = new EquationTerm(Term.One, new Coefficient(grid.Shape(), noise, noise));
        var result = new Identification(grid, [.. names.Select(name => new Equation(new Factor(name, "t"), [term, term]))]);
        var page = HtmlReport.Render(result, new ReportData(fields) { Denoised = fields, Simulated = fields });
        Assert.That(Encoding.UTF8.GetByteCount(page), Is.LessThan(3_000_000));
        Assert.That(page, Does.Contain("id=\"w-residual-3\""));
    }

    [TestCase(0, 0)]
    [TestCase(1e-30, 1e-31)]
    [TestCase(1e9, 1e-3)]
    [TestCase(-5e200, 1e200)]
    public void Tick_labels_differ_at_any_scale(double offset, double step)
    {
        double[] values = [offset, offset + step, offset + (2 * step)];
        var svg = XElement.Parse(
            new LinePlot("p", "title", new PlotAxis("x"), new PlotAxis("y"), [new Curve("", [1001, 1002, 1003], values)]).ToSvg());
        var labels = svg.Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value).ToArray();
        Assert.That(labels, Is.Unique.And.Length.AtLeast(8));
    }

    [GeneratedRegex(" id=\"[^\"]*\"")]
    private static partial Regex Id();
}
