namespace GpIdent.Numerics.Tests;

public class TermTests
{
    private static readonly TermSpace Plane = new(["x", "y", "t"], ["u", "v", "T"]);

    [TestCase("lap(u)", "1 u_xx, 1 u_yy")]
    [TestCase("u*u_x + v*u_y", "1 u*u_x, 1 u_y*v")]
    [TestCase("(u^2)_xx", "2 u_x^2, 2 u*u_xx")]
    [TestCase("(T^3)_x/3", "1 T^2*T_x")]
    [TestCase("lap(lap(u))", "1 u_xxxx, 2 u_xxyy, 1 u_yyyy")]
    [TestCase("u*(1-u)", "1 u, -1 u^2")]
    [TestCase("flux(u_x)+flux(u_y)", "1 u_xx, 1 u_yy")]
    [TestCase("lap(u)_t", "1 u_xxt, 1 u_yyt")]
    public void A_polynomial_is_multiplied_out(string text, string expected) => Assert.That(
        Term.Parse(text).On(Plane).Expand()!.Select(summand => $"{summand.Multiple} {summand.Term}"), Is.EquivalentTo(expected.Split(", ")));

    [TestCase("sin( u )", "sin(u)")]
    [TestCase("u_x / x", "u_x/x")]
    [TestCase("x * u_x", "x*u_x")]
    [TestCase("u^M", "u^M")]
    public void A_function_keeps_its_spelling_and_has_no_monomials(string text, string name)
    {
        var term = Term.Parse(text).On(Plane);
        Assert.That((term.ToString(), term.IsMonomial, term.Expand()), Is.EqualTo((name, false, (object?)null)));
    }

    [Test]
    public void The_data_decide_which_capitals_are_fields()
    {
        var term = Term.Parse("exp(-E/T)").On(Plane).With(new Dictionary<string, double> { ["E"] = 6 }).On(Plane);
        Assert.That(term.Constants.Keys, Is.EqualTo(["E"]));
        Assert.That(term.ValueAt(_ => 2, _ => 0), Is.EqualTo(Math.Exp(-3)).Within(1e-15));
    }

    [TestCase("sinn(u)", "no such function")]
    [TestCase("u*flux(u_x)", "must stand alone")]
    [TestCase("flux(u)", "just one axis")]
    [TestCase("(u^2)_q", "expected x, y, z or t")]
    [TestCase("u+", "at the formula's end")]
    [TestCase("2+K", "does not depend")]
    [TestCase("(tan(tan(tan(u))))_xxxxxxxxxxxx", "too long")]
    public void A_bad_term_is_named_with_its_fault(string text, string fault) => Assert.That(
        () => Term.Parse(text).On(Plane), Throws.TypeOf<InputException>().With.Message.Contains(text).And.Message.Contains(fault));

    // Of r², the Laplacian is twice the number of dimensions, on the axis too.
    [TestCase(Geometry.Cylindrical, 4)]
    [TestCase(Geometry.Spherical, 6)]
    [TestCase(Geometry.Polar, 4)]
    public void The_curved_laplacian_holds_on_the_axis(Geometry geometry, double expected)
    {
        var term = Term.Parse("lap(u)").On(new(geometry == Geometry.Polar ? ["x", "y", "t"] : ["x", "t"], ["u"], geometry));
        var evaluator = new TermEvaluator([term], []);
        double[] radii = [0.5, 0, 2];
        var values = new double[3];
        evaluator.Write(0, input => Array.ConvertAll(radii, r => evaluator.Factors.ElementAtOrDefault(input)?.Derivative switch
        {
            null => r,
            "x" => 2 * r,
            "xx" => 2,
            _ => 0,
        }), 0, values);
        Assert.That(values, Is.All.EqualTo(expected).Within(1e-12));
    }

    [TestCase("u^2*u_x")]
    [TestCase("u/(K+u)")]
    [TestCase("(u^M)_xx")]
    [TestCase("abs(u)*u_x/x")]
    [TestCase("max(u,u_x)-min(u^2,K)")]
    [TestCase("sin(u)+cos(u)*tan(u_x)+asin(u)+acos(u_x)+atan(K*u)")]
    [TestCase("sinh(u)*cosh(u_x)+tanh(u)+sech(u)+exp(K*u)+log(u)+log10(u_x)+sqrt(u)*sign(u)")]
    public void Values_match_the_plain_ones_and_partials_match_differences(string text)
    {
        const int count = 300;
        const double step = 1e-6;
        var term = Term.Parse(text).With(new Dictionary<string, double> { ["K"] = 0.4, ["M"] = 2.5 });
        var (evaluator, random) = (new TermEvaluator([term], []), new Random(1));
        double[][] inputs = [.. Enumerable.Range(0, 4).Select(_ => Enumerable.Range(0, count).Select(_ => 0.1 + (0.8 * random.NextDouble())).ToArray())];
        IEnumerable<double> Plain(Term plain, int moved = -1, double by = 0) => Enumerable.Range(0, count).Select(point => plain.ValueAt(
            factor => evaluator.Factors.ToList().IndexOf(factor) is var at ? inputs[at][point] + (at == moved ? by : 0) : 0,
            _ => inputs[evaluator.Factors.Count][point]));
        static IEnumerable<double> Slope(IEnumerable<double> up, IEnumerable<double> down) => up.Zip(down, (a, b) => (a - b) / (2 * step));

        var (values, partials) = (new double[count], new double[]?[evaluator.Factors.Count]);
        evaluator.Write(0, input => inputs[input], 0, values);
        Assert.That(values, Is.EqualTo(Plain(term)).Within(1e-12));
        evaluator.AddPartials(0, input => inputs[input], [.. Enumerable.Repeat(1.0, count)], partials);
        for (var factor = 0; factor < partials.Length; factor++)
        {
            Assert.That(partials[factor], Is.EqualTo(Slope(Plain(term, factor, step), Plain(term, factor, -step))).Within(1e-6));
        }

        foreach (var (name, value) in term.Constants)
        {
            Term Moved(double by) => term.With(new Dictionary<string, double> { [name] = value + by });
            Assert.That(Plain(term.By(name)), Is.EqualTo(Slope(Plain(Moved(step)), Plain(Moved(-step)))).Within(1e-6));
        }
    }
}
