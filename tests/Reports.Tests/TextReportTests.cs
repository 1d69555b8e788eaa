namespace GpIdent.Reports.Tests;

public class TextReportTests
{
    [Test]
    [SetCulture("de-DE")]
    public Task One_field() => Snapshot.Verify(TextReport.Render(SampleResults.OneField()));

    [Test]
    public Task A_system_with_a_field_that_has_no_equation() => Snapshot.Verify(TextReport.Render(SampleResults.System()));

    [Test]
    [SetCulture("de-DE")]
    public Task A_joint_fit() => Snapshot.Verify(TextReport.Render(SampleResults.Joint()));

    [Test]
    public void A_long_equation_wraps_between_terms()
    {
        var grid = SampleResults.SmallGrid;
        var result = SampleResults.Of(
            grid, [.. Enumerable.Range(2, 20).Select(power => SampleResults.Constant(grid, $"u^{power}", -2, 0))]);
        var lines = TextReport.Equations(result).TrimEnd().Split('\n');
        Assert.That(lines.Select(line => line.Length), Has.All.AtMost(100));
        Assert.That(lines.Skip(1), Is.Not.Empty.And.All.StartWith("    - 2.000*u^"));
    }

    [Test]
    public void A_coefficient_on_a_huge_grid_is_only_sampled()
    {
        var grid = new Grid(new Axis("x", 0, 1, 40_000), new Axis("t", 0, 1, 40_000));
        static double[] Sum(IReadOnlyList<int[]> points)
        {
            Assert.That((long)points[0].Length * points[1].Length, Is.LessThan(100_000));
            return [.. points[0].SelectMany(_ => points[1], (x, t) => (double)x + t)];
        }

        var result = SampleResults.Of(grid, new EquationTerm(Term.One, new Coefficient(grid.Shape(), Sum, Sum)));
        Assert.That(TextReport.Render(result), Does.Contain("from 0 to 80000"));
        Assert.That(HtmlReport.Render(result), Does.Contain("<td>0 to 80000"));
    }

    [Test]
    public void The_rivals_shown_surround_the_chosen_model()
    {
        Rival[] rivals = [.. Enumerable.Range(0, 15).Select(i => new Rival([], i, 0, IsChosen: i == 9))];
        var equation = new EquationSummary(new Equation(Factor.Parse("u_t"), []) { Rivals = rivals }, [], Geometry.Flat);
        Assert.That(equation.NearestRivals(5).Select(rival => rival.Score), Is.EqualTo([7, 8, 9, 10, 11]));
    }

    [Test]
    public void Control_characters_in_names_cannot_reach_the_terminal()
    {
        var result = SampleResults.System() with { Choices = [new Choice("--field", "a\e[2J\nb\u202e")] };
        Assert.That(TextReport.Render(result), Does.Contain(@"a\u001b[2J\u000ab\u202e"));
    }

    [TestCase(0.1, 4, "0.1")]
    [TestCase(9.6e-7, 4, "9.6e-7")]
    [TestCase(-1234.5678, 3, "-1230")]
    [TestCase(999_999.0, 4, "1e6")]
    [TestCase(0.000_123_456, 4, "0.0001235")]
    [TestCase(-0.0, 4, "0")]
    public void Numbers_round_to_significant_digits(double value, int digits, string expected) =>
        Assert.That(Numbers.Short(value, digits), Is.EqualTo(expected));

    [TestCase(0.100_012_3, 0.000_21, "0.10001")]
    [TestCase(0.521_34, 0.2, "0.5213")]
    [TestCase(0.1, 1e-17, "0.100000")]
    [TestCase(0.1, double.NaN, "0.1000")]
    public void An_estimate_has_the_digits_that_its_error_warrants(double value, double error, string expected) =>
        Assert.That(Numbers.Estimate(value, error), Is.EqualTo(expected));

    [Test]
    [Platform(Exclude = "Win", Reason = "The quoting is that of POSIX shells.")]
    public void A_shell_reads_a_quoted_command_back_as_the_same_arguments()
    {
        string[] arguments = ["plain.npz", "", "a b", "it's", "$(echo x) `echo y` $HOME", "u*u_x", "terms=[\"u\"]", "ρ\n\t'\\", "~", "#"];
        var call = Command.Describe("bash", ["-c", Shell.Quote(["printf", "%s|", .. arguments])]);
        Assert.That(Command.Run(call).Succeeded().Output, Is.EqualTo(string.Join('|', arguments) + "|"));
    }
}
