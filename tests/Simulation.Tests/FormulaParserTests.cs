namespace GpIdent.Simulation.Tests;

public class FormulaParserTests
{
    private readonly FormulaParser parser = new(["x", "t"]);

    [TestCase("-x^2", -9)]
    [TestCase("2^3^2", 512)]
    [TestCase("2**-1*4", 2)]
    [TestCase("2^-x^2", 1.0 / 512)]
    [TestCase("(-x)^2", 9)]
    [TestCase("8/4/2 - 1 - 1", -1)]
    [TestCase("1 - -x*+2", 7)]
    [TestCase(" 1e-3*x + .5 + 2.E1\n", 20.503)]
    [TestCase("sin(pi*t) + log(e) + sqrt (x*x) + abs(-t)", 5.5)]
    [TestCase("max(x, 4) + min(x, t)*sign(-2)", 3.5)]
    [TestCase("sech(t)*cosh(t) + tanh(t) - sinh(t)/cosh(t) + log10(100)", 3)]
    [TestCase("−2·x", -6)]
    public void Formulas_follow_the_conventions_of_mathematics(string text, double expected) =>
        Assert.That(Evaluate(text), Is.EqualTo(expected).Within(1e-12));

    [TestCase("", "at the formula's end: expected a number")]
    [TestCase("1 +", "at the formula's end: expected a number")]
    [TestCase("2x", "at character 2 (\"x\"): expected an operator")]
    [TestCase("2 * / x", "at character 5")]
    [TestCase("sin(x", "closing bracket")]
    [TestCase("x)", "at character 2")]
    [TestCase("1 + y", "at character 5 (\"y\"): unknown name. Available: x, t, pi")]
    [TestCase("sin x", "sin takes one argument")]
    [TestCase("max(x)", "two arguments")]
    [TestCase("x(1 + t)", "write x*(...)")]
    [TestCase("0,5", "at character 2")]
    [TestCase("1.2.3", "finite number")]
    [TestCase("1e999", "finite number")]
    [TestCase("open(x)", "unknown name")]
    public void A_fault_is_named_with_its_position(string text, string message) =>
        Assert.That(() => parser.Parse(text), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void The_limits_are_usable_and_enforced()
    {
        static string Nested(int depth) => new string('(', depth) + "x" + new string(')', depth);
        Assert.That(Evaluate(Nested(FormulaParser.DeepestNesting)), Is.EqualTo(3));
        Assert.That(Evaluate(string.Join('+', Enumerable.Repeat("x", 2000))), Is.EqualTo(6000));
        Assert.That(Evaluate(string.Join('^', Enumerable.Repeat("1", 2000))), Is.EqualTo(1));
        Assert.That(Evaluate(new string('-', 3999) + "x"), Is.EqualTo(-3));
        Assert.That(() =>
            parser.Parse(Nested(FormulaParser.DeepestNesting + 1)), Throws.TypeOf<InputException>().With.Message.Contains("nest"));
        Assert.That(() => parser.Parse(new string('1', 4001)), Throws.TypeOf<InputException>().With.Message.Contains("4001 characters"));
    }

    [Test]
    public void A_damaged_formula_gives_a_value_or_a_clear_error()
    {
        var refused = 0;
        Seeded.ForEach(3000, random =>
        {
            try
            {
                Evaluate(Cases.Mutate("-(1.5e-1 + max(x, 2)*sin(pi*x/4))^-2*tanh(10*(t - .5))", "()^*/+-.,e0129xt ", random));
            }
            catch (InputException failure)
            {
                Assert.That(failure.Message, Does.StartWith("at "));
                refused++;
            }
        });
        Assert.That(refused, Is.InRange(1000, 2900));
    }

    private double Evaluate(string text) => new FormulaProfile(parser.Parse(text), new([new Axis("x", 3, 1, 1)])).At(0.5)[0];
}
