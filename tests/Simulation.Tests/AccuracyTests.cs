namespace GpIdent.Simulation.Tests;

public class AccuracyTests
{
    private readonly Problem problem =
        Cases.Ring("'h': 'sin(x)'", "'h_t': { 'h_xx': '2 + sin(x)', 'h*h_x': '-1 + 0*t', 'h': 3, 'h^2': 0 }");

    [Test]
    public void Terms_are_scored_one_by_one_even_if_the_field_was_renamed()
    {
        var accuracy = Accuracy.Of(Cases.Model(problem.Grid, "u_t", "u_xx: 2", "u*u_x: -1.1", "u^3: 1"), problem);
        Assert.That(accuracy.Jaccard, Is.EqualTo(0.5));
        Assert.That(accuracy.Terms.Select(term => term.Error), Is.EqualTo(new[] { 100 / Math.PI, 10, 100 }).Within(0.05));
        Assert.That(accuracy.Terms.Select(term => term.VariesRightly), Is.EqualTo(new[] { false, true, false }));
        Assert.That((accuracy.IsExact, accuracy.WorstError), Is.EqualTo((false, 100.0)));
    }

    [Test]
    public void Coverage_is_the_share_of_points_within_two_standard_errors()
    {
        var constant = new Coefficient([1, 1], new[] { 2.0 }, new[] { 0.25 });
        var found = new Identification(problem.Grid, [new(Factor.Parse("h_t"), [new(Term.Parse("h_xx"), constant)])]);

        // |sin x| is below a half on a third of the circle.
        Assert.That(Accuracy.Of(found, problem).Terms[0].Coverage, Is.EqualTo(1.0 / 3).Within(0.02));
    }

    [Test]
    public void Trajectories_are_compared_on_the_frames_that_both_have() => Assert.That(
        Accuracy.RelativeError(Cases.Data("1.02*sin(x - t)", Samples.Ring(16, 21, 2)), Cases.Data("sin(x - t)", Samples.Ring(16, 11, 1))),
        Is.EqualTo(2).Within(1e-9));
}
