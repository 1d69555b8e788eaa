namespace GpIdent.Simulation.Tests;

/// <summary>Problems with ends, geometry, inputs and terms that are formulas, against their exact solutions.</summary>
public class RicherProblemTests
{
    private const string Ring = "'x': { 'from': 0, 'to': '2*pi', 'points': 48 }";
    private const string Rod = "'x': { 'from': 0, 'to': 1, 'points': 41, 'boundary': 'fixed,no-flux' }";
    private const string Radius = "'x': { 'from': 0, 'to': 8, 'points': 65, 'boundary': 'no-flux,fixed' }";
    private const string Cells = "'x': { 'from': 0.0625, 'to': 8.0625, 'points': 65, 'boundary': 'no-flux,fixed' }";
    private const string Angle = ", 'y': { 'from': 0, 'to': '2*pi', 'points': 24 }";

    [TestCase(Rod, "2 + exp(-pi^2*t/4)*sin(pi*x/2)", "'u_xx': 1", 1e-7)]
    [TestCase(Rod, "exp(-pi^4*t/16)*sin(pi*x/2)", "'u_xxxx': -1", 1e-6)]
    [TestCase("'x': { 'from': 0, 'to': 1, 'points': 81, 'boundary': 'fixed:exp(-t), fixed:exp(-t)*cos(min(1, 2))' }",
        "exp(-t)*cos(x)", "'u_xx': 1", 1e-4)]
    [TestCase(Rod + ", 'y': { 'from': 0, 'to': 'pi', 'points': 21, 'boundary': { 'u': 'no-flux' } }",
        "exp(-(1 + pi^2/4)*t)*sin(pi*x/2)*cos(y)", "'lap(u)': 1", 1e-6)]
    public void Ends_are_fixed_or_sealed(string space, string exact, string terms, double tolerance) =>
        AssertSolves(space, exact, terms, tolerance);

    [TestCase("cylindrical", Radius, "exp(-x^2/(1 + 4*t))/(1 + 4*t)")]
    [TestCase("spherical", Radius, "exp(-x^2/(1 + 4*t))/(1 + 4*t)^1.5")]
    [TestCase("spherical", Cells, "exp(-x^2/(1 + 4*t))/(1 + 4*t)^1.5")]
    [TestCase("polar", Radius + Angle, "exp(-(x^2 - x*cos(y) + 0.25)/(1 + 4*t))/(1 + 4*t)")]
    [TestCase("polar", Cells + Angle, "exp(-(x^2 - x*cos(y) + 0.25)/(1 + 4*t))/(1 + 4*t)")]
    public void A_spot_spreads_through_the_centre(string geometry, string space, string exact) =>
        AssertSolves(space, exact, "'lap(u)': 1", 1e-4, $"'geometry': '{geometry}',");

    [TestCase("log(t + 2 + sin(x))", "'exp(-K*u)': 1", "'constants': { 'K': 1 },")]
    [TestCase("sqrt((2 + sin(x))^2 + t)", "'u^M': 0.5", "'constants': { 'M': -1 },")]
    [TestCase("exp(t^2*cos(x))", "'t*cos(x)*u': 2", "")]
    [TestCase("exp(-t)*sin(x)", "'flux(u_x)': '2 + cos(x)', 'u': '1 + 2*cos(x)'", "")]
    [TestCase("sin(x - t^2)", "'(v*u)_x': -1, 'v_t': 1, '1': -2", "'inputs': { 'v': '2*t' },")]
    [TestCase("sin(x - t/2) + cos(3*(x - t/10))", "'u_x': -1, 'u_xxt': 1", "")]
    [TestCase("exp(-t)*sin(x)", "'u_xxt': '2 + cos(x)', 'u': '-3 - cos(x)'", "")]
    public void Terms_may_be_formulas(string exact, string terms, string more) => AssertSolves(Ring, exact, terms, 1e-6, more);

    [Test]
    public void A_rate_may_stand_on_the_right_between_ends() =>
        AssertSolves(Rod, "exp(-t*pi^2/(4 + pi^2))*sin(pi*x/2)", "'u_xx': 1, 'u_xxt': 1", 1e-6);

    [Test]
    public void A_kink_of_the_sine_Gordon_equation_keeps_its_shape() => AssertSolves(
        "'x': { 'from': -12, 'to': 12, 'points': 161, 'boundary': 'no-flux' }", "4*atan(exp((x - 0.6*t)/0.8))",
        "'u_xx': 1, 'sin(u)': -1", 1e-5, rate: "-1.5*sech(x/0.8)");

    [Test]
    public void A_sealed_layered_rod_keeps_its_heat_and_a_jump_in_it_is_warned_of()
    {
        const string Sealed = "'x': { 'from': 0, 'to': 1, 'points': 81, 'boundary': 'no-flux' }";
        var (smooth, sharp) = (new RunContext(), new RunContext());
        var end = Simulator.Run(State(Sealed, "1 + cos(pi*x)", "'flux(u_x)': '8 + 5*tanh(15*x - 6)'"), smooth)["u"].Values.Span[^1];
        Simulator.Run(State(Sealed, "1 + cos(pi*x)", "'flux(u_x)': '8 + 2*sign(15*x - 6)'"), sharp);
        Assert.That(end, Is.EqualTo(1).Within(1e-4));
        Assert.That(smooth.Warnings, Is.Empty);
        Assert.That(sharp.Warnings.Select(warning => warning.Message), Has.Some.Contains("coefficient of flux(u_x)"));
    }

    [Test]
    public void The_truth_is_multiplied_out_as_a_result_is()
    {
        Assert.That(Problem.Load("lambda-omega").Truth().Equations.Sum(equation => equation.Terms.Count), Is.EqualTo(14));
        var problem = State(Ring, "sin(x)", "'flux(u_x)': '2 + cos(x)', '(u^2)_x': 3, 'u*u_x': 1, 'sin(u)': 1");
        var terms = problem.Truth().Equations[0].Terms.ToDictionary(term => $"{term.Term}", term => term.Coefficient.Values.ToArray());
        Assert.That(terms.Keys, Is.EquivalentTo(["u_xx", "u_x", "u*u_x", "sin(u)"]));
        Assert.That(terms["u*u_x"], Is.EqualTo([7]));
        Assert.That(terms["u_x"], Is.EqualTo(problem.Grid.Axes[0].Coordinates().Select(x => -Math.Sin(x))).Within(1e-12));
        Assert.That(Accuracy.Of(problem.Truth(), problem).IsExact);
    }

    [Test]
    public void A_formula_is_recognised_when_reading_has_renamed_its_field()
    {
        var problem = Cases.Ring("'s': 'sin(x)'", "'s_t': { 'sin(s)*s_x': 1 }");
        Assert.That(Accuracy.Of(Cases.Model(problem.Grid, "u_t", "sin(u)*u_x: 1"), problem).IsExact);
        Assert.That(Accuracy.Of(Cases.Model(problem.Grid, "u_t", "cos(u)*u_x: 1"), problem).Jaccard, Is.Zero);
    }

    [TestCase(Ring, "'u/(K+u)': 1", "", "K has no value")]
    [TestCase(Ring, "'u_x/y': 1", "", "no axis y")]
    [TestCase(Ring, "'u_t': 1", "", "being solved for")]
    [TestCase(Ring, "'u': 1", "'geometry': 'spherical',", "have ends")]
    [TestCase(Rod, "'u': 1", "'geometry': 'polar',", "two space axes")]
    [TestCase(Rod, "'u': 1", "'geometry': 'round',", "flat, cylindrical")]
    [TestCase(Rod, "'u': 1", "'inputs': { 'u': 1 },", "an input needs a name")]
    [TestCase("'x': { 'from': 0, 'to': 1, 'points': 9, 'boundary': 'free' }", "'u': 1", "", "fixed:VALUE, no-flux")]
    [TestCase("'x': { 'from': 0, 'to': 1, 'points': 9, 'boundary': {} }", "'u': 1", "", "boundary.u: expected text")]
    public void A_fault_says_what_is_wrong(string space, string terms, string more, string message) =>
        Assert.That(() => State(space, "1", terms, more), Throws.TypeOf<InputException>().With.Message.Contains(message));

    private static Problem State(string space, string initial, string terms, string more = "", string? rate = null) => Cases.Parse($$"""
        { 'space': { {{space}} }, 'time': { 'from': 0, 'to': 0.5, 'points': 6 }, {{more}}
          'initial': { 'u': '{{initial}}', {{(rate is null ? "" : $"'u_t': '{rate}'")}} },
          'equations': { '{{(rate is null ? "u_t" : "u_tt")}}': { {{terms}} } } }
        """);

    private static void AssertSolves(string space, string exact, string terms, double tolerance, string more = "", string? rate = null)
    {
        var (problem, context) = (State(space, exact, terms, more, rate), new RunContext());
        Seeded.AssertClose(Simulator.Run(problem, context)["u"].Values.Span, Cases.Values(exact, problem.Grid), tolerance);
        Assert.That(context.Warnings, Is.Empty);
    }
}
