using System.Globalization;
using System.Xml.Linq;

namespace GpIdent.Reports.Tests;

[SetCulture("de-DE")]
public class ExportTests
{
    [Test]
    public Task Latex() => Snapshot.Verify(Export.Latex(SampleResults.OneField()) + Export.Latex(SampleResults.System()));

    [TestCase("0.1 + 0.05*sin(x)", @"0.1 + 0.05\,\sin(x)")]
    [TestCase("-1.5+cos(2*pi*x/5)", @"-1.5 + \cos(2\,{\pi}\,x/5)")]
    [TestCase("2e-07*exp(-t)*3", @"2 \times 10^{-7}\,\exp(-t) \cdot 3")]
    [TestCase("1/x*t - (x-1)^-2", @"1/x \cdot t - (x - 1)^{-2}")]
    [TestCase("(1 + x)*(2 - t)", @"(1 + x) \cdot (2 - t)")]
    [TestCase("x/2e5", @"x/(2 \times 10^{5})")]
    [TestCase(@"x) % \input{a}", @"\text{x) \% \textbackslash{}input\{a\}}")]
    public void A_formula_keeps_its_meaning(string formula, string latex) =>
        Assert.That(string.Concat(FormulaTypesetter.Pieces(new LatexNotation(), formula)), Is.EqualTo(latex));

    [Test]
    public void Any_text_as_a_formula_gives_well_formed_MathML()
    {
        string[] tokens = ["(", ")", "^", "-", "*", "/", "1e5", ".", "x", "sin", "<", "&", "\"", ",", "\0", "2", "\ud800"];
        var random = new Random(1);
        var formulas = Enumerable.Range(0, 500).Select(_ => string.Concat(random.GetItems(tokens, random.Next(12))))
            .Append(new('(', 100_000));
        foreach (var formula in formulas)
        {
            var math = XElement.Parse($"<math>{string.Concat(FormulaTypesetter.Pieces(new MathMLNotation(), formula))}</math>");
            Assert.That(math.Descendants().Select(element => element.Name.LocalName), Has.All.StartWith("m"), formula);
        }
    }

    [Test]
    public void Tables_hold_every_grid_point_with_every_digit()
    {
        var grid = SampleResults.SmallGrid;
        var term = SampleResults.Varying(grid, "u", "xt", at => (at[0] / 3) - at[1]) with { Formula = "-t + x/3" };
        var files = Texts(Export.Csv(SampleResults.Of(grid, SampleResults.Constant(grid, "u_x", -0.5, 0.25), term)));
        Assert.That(files.Keys, Is.EquivalentTo(["coefficients.csv", "c1.csv"]));
        Assert.That(files["coefficients.csv"], Does.EndWith("formula\nu_t,u_x,c0,,-0.5,0.25,\nu_t,u,c1,x t,,,\"(-t + x/3)\"\n"));

        var lines = files["c1.csv"].TrimEnd().Split('\n');
        var rows = lines.Skip(1).Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())
            .ToArray();
        Assert.That(lines[0], Is.EqualTo("x,t,c1,c1_sd"));
        Assert.That(rows.Select(row => (row[0], row[1])), Is.Unique.And.Exactly(40).Items);
        Assert.That(rows.Select(row => row[2]), Is.EqualTo(rows.Select(row => (row[0] / 3) - row[1])));
    }

    [Test]
    public void Each_plot_is_an_SVG_document_and_the_same_as_in_the_report()
    {
        var (result, heat) = (SampleResults.OneField(), Samples.Heat(SampleResults.SmallGrid));
        var data = new ReportData(heat) { Denoised = heat, Simulated = heat };
        var files = Texts(Export.Svg(result, data));
        Assert.That(files.Keys, Is.SupersetOf(["c1.svg", "c2.svg", "c2-sd.svg", "u-data.svg", "u-residual.svg", "u-misfit.svg"]));
        Assert.That(files.Values.Select(text => XElement.Parse(text).Name.ToString()), Has.All.EqualTo("{http://www.w3.org/2000/svg}svg"));
        Assert.That(Texts(SvgFiles.InPage(HtmlReport.Render(result, data))), Is.EquivalentTo(files));
    }

    [Test]
    public void A_joint_fit_adds_its_ladder_and_its_sensors()
    {
        var files = Texts([.. Export.Csv(SampleResults.Joint()), .. Export.Svg(SampleResults.Joint())]);
        Assert.That(files.Keys, Is.EquivalentTo(["coefficients.csv", "ladder.csv", "sensors.csv", "u-ladder.svg", "u-offsets.svg"]));
        Assert.That(files["sensors.csv"], Does.StartWith("field,x,offset,drift\n\"u\",0,0.125,0.01\n\"u\",0.5,-0.25,0.04\n"));
        Assert.That(
            files["ladder.csv"],
            Does.StartWith("lhs,size,unexplained,chosen,wellPosed,term,typical,varies\nu_t,1,0.0625,true,true,u_xx,8.4E-07,false\n")
                .And.Contain("u_t,2,0.055,false,true,u_xx,8.25E-07,true\nu_t,3,0.05,false,false,1,0.5,false\n"));
    }

    private static Dictionary<string, string> Texts(IEnumerable<ExportedFile> files) => files.ToDictionary(file => file.Name, file =>
    {
        using var writer = new StringWriter();
        file.WriteTo(writer);
        return writer.ToString();
    });
}
