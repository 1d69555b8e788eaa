namespace GpIdent.Reports.Tests;

public class CompactFormTests
{
    [TestCase("lap(u)", "2.000*lap(u)", @"2.000\,{\nabla}^{2}u")]
    [TestCase("lap(u^3)", "2.000*lap(u^3)", @"2.000\,{\nabla}^{2}(u^{3})")]
    [TestCase("u*u_x-v*u_y", "2.000*(u*u_x - v*u_y)", @"2.000\,(u\,u_{x} - v\,u_{y})")]
    [TestCase("(u^3)_xx", "2.000*(u^3)_xx", @"2.000\,(u^{3})_{xx}")]
    [TestCase("1/u", "2.000*1/u", @"2.000 \cdot 1/u")]
    [TestCase("1e-3*u^-2", "2.000*1e-3*u^-2", @"2.000 \cdot 1 \times 10^{-3}\,u^{-2}")]
    [TestCase("sin(u)", "2.000*sin(u)", @"2.000\,\sin(u)")]
    public void A_term_is_spelt_alike_in_text_and_latex(string term, string text, string latex)
    {
        var result = Of(new(Term.Parse(term), new([1, 1], (double[])[2], (double[])[0])));
        Assert.That(TextReport.Equations(result), Is.EqualTo($"u_t = {text}\n"));
        Assert.That(LatexDocument.Of(result), Does.Contain($"&= {latex}\n"));
    }

    [Test]
    public void A_varying_coefficient_stands_inside_its_flux()
    {
        var result = Of(new(Term.Parse("flux(u_x)"), new([3, 1], (double[])[1, 2, 4], new double[3])));
        Assert.That(TextReport.Equations(result), Is.EqualTo("u_t = (c0(x)*u_x)_x\n"));
        Assert.That(LatexDocument.Of(result), Does.Contain(@"&= (c_{0}(x)\,u_{x})_{x}"));
    }

    private static Identification Of(EquationTerm term) =>
        new(new(Axis.Between("x", 0, 1, 3), Axis.Between("t", 0, 1, 3)), [new(Factor.Parse("u_t"), [term])]);
}
