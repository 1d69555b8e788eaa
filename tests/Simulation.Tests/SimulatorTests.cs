using GpIdent.Data;

namespace GpIdent.Simulation.Tests;

public class SimulatorTests
{
    private static readonly string[] Published =
        ["advection", "burgers", "burgers-open", "fisher", "kdv", "ks", "nls", "schrodinger", "transport-2d", "wave"];

    private static IEnumerable<TestCaseData> Solutions()
    {
        static TestCaseData Case(string name, string exact, string equations, string more = "", params int[] points) =>
            new TestCaseData(exact, more, equations, points).SetArgDisplayNames(name);

        yield return Case("prime point count", "exp(-0.9*t)*sin(3*(x - t))", "'u_t': { 'u_xx': 0.1, 'u_x': -1 }", "", 101);
        yield return Case(
            "viscous Burgers", "0.2*exp(-0.1*t)*sin(x)/(1.5 + exp(-0.1*t)*cos(x))", "'u_t': { 'u*u_x': -1, 'u_xx': 0.1 }", "", 90);
        yield return Case("soliton", "sech(4*(x - 2.9 - 0.64*t))^2", "'u_t': { 'u*u_x': -1.92, 'u_xxx': -0.01 }", "", 256);
        yield return Case("varying stiff term", "cos(t)*sin(x)",
            "'u_t': { 'u_xxxx': '-2 - cos(x)', '1': '((2 + cos(x))*cos(t) - sin(t))*sin(x)' }", "", 512);
        yield return Case("varying dispersion", "sin(x - t)", "'u_t': { 'u_xxx': '2 + sin(x)', '1': '(1 + sin(x))*cos(x - t)' }", "", 128);
        yield return Case("nonlinear diffusion", "1.2 + sin(x + t)",
            "'u_t': { 'u*u_xx': 1, '1': 'cos(x + t) + (1.2 + sin(x + t))*sin(x + t)' }", "", 256);
        yield return Case("damped wave", "exp(-t)*cos(t)*sin(x)", "'u_tt': { 'u_xx': 2, 'u_t': -2 }", ", 'u_t': '-sin(x)'");
        yield return Case("beam", "cos(4*t)*sin(2*x)", "'u_tt': { 'u_xxxx': -1 }", ", 'u_t': 0", 512);
        yield return Case("system", "cos(2*x - 5*t)",
            "'u_t': { 'v_xx': -1, 'u^2*v': 1, 'v^3': 1 }, 'v_t': { 'u_xx': 1, 'u^3': -1, 'u*v^2': -1 }", ", 'v': 'sin(2*x)'");
        yield return Case("mixed derivative", "exp(-0.3*t)*sin(x - 2*y)", "'u_t': { 'u_xx': 0.1, 'u_yy': 0.1, 'u_xy': 0.1 }", "", 12, 15);
        yield return Case("three axes", "exp(-t)*cos(x + 2*y - z + t)", "'u_t': { 'u_xx': 1, 'u_y': 1, 'u_z': 1 }", "", 6, 9, 8);
        yield return Case("source switched on", "max(0, t - 0.33)*sin(x)", "'u_t': { '1': '(1 + sign(t - 0.33))/2*sin(x)' }");
        yield return Case("source ramped up", "max(0, t - 0.33)^2*sin(x)", "'u_t': { '1': '2*max(0, t - 0.33)*sin(x)' }");
        yield return Case("coefficient that jumps at a frame", "sin(x + abs(t - 0.5))", "'u_t': { 'u_x': 'sign(t - 0.5)' }");
        yield return Case("tiny signal", "1e-30*exp(-t)*sin(x)", "'u_t': { 'u_xx': 1 }");
        yield return Case("uniform state", "1/(1 + exp(-5*t))", "'u_t': { 'u_xx': 1, 'u': 5, 'u^2': -5 }");
    }

    [TestCaseSource(nameof(Solutions))]
    public void Known_solutions_are_met_without_warning(string exact, string more, string equations, int[] points)
    {
        var (problem, context) = (Cases.Ring($"'u': '{exact}'{more}", equations, 1, points), new RunContext());
        Seeded.AssertClose(Simulator.Run(problem, context)["u"].Values.Span, Cases.Values(exact, problem.Grid), 3e-7);
        Assert.That(context.Warnings, Is.Empty);
    }

    [TestCaseSource(nameof(Published))]
    public void A_built_in_problem_matches_an_independent_solver(string name)
    {
        using var reference = new NpzReader(Repository.Shared($"problems/{name}.npz"));
        var (problem, original) = (Problem.Load(name), Problem.Load(Repository.Shared($"problems/{name}.json")));
        Assert.That(Accuracy.Of(original.Truth(), problem).WorstError, Is.LessThan(1e-10));
        var solution = Simulator.Run(problem);
        var frames = solution.Grid.Time.Count;
        double[] Compared(double[] values) => [.. values.Where((_, index) => name != "ks" || index % frames < frames / 3)];
        foreach (var field in solution.Fields)
        {
            Seeded.AssertClose(Compared(field.Values.ToArray()), Compared(reference.Read(field.Name).Values), 1e-5, field.Name);
        }

        foreach (var axis in solution.Grid.Axes)
        {
            Seeded.AssertClose(axis.Coordinates(), reference.Read(axis.Name).Values, 1e-12, axis.Name);
        }
    }

    [TestCase("'u': 2", "'u_t': { 'u^2': 1 }", SimulationFailure.BlowUp, 0.5, 1e-4, "|u| reaches")]
    [TestCase("'u': 'sin(x)'", "'u_t': { 'u': 'sqrt(0.42 - t)' }", SimulationFailure.BlowUp, 0.42, 1e-4, "undefined")]
    [TestCase("'u': 'sin(x)'", "'u_t': { 'u_xx': -0.1 }", SimulationFailure.IllPosed, 0.35, 0.1,
        "u_xx in the equation for u_t has the coefficient -0.1")]
    [TestCase("'u': 'sin(x)'", "'u_t': { 'u_xx': 1, 'u_xxxx': 100 }", SimulationFailure.IllPosed, 0, 0.01, "u_xxxx")]
    [TestCase("'u': 'sin(x)', 'u_t': 0", "'u_tt': { 'u_xx': -4 }", SimulationFailure.IllPosed, 0.55, 0.15, "u_xx in the equation for u_tt")]
    [TestCase("'u': 'sin(x)'", "'u_t': { 'u_xx': '0.1*cos(x)' }", SimulationFailure.IllPosed, 0.5, 0.4, "at x = 3.14")]
    public void A_failure_is_reported_with_its_time_and_cause(
        string initial, string equations, SimulationFailure kind, double time, double within, string cause)
    {
        var failure = Assert.Throws<SimulationException>(() => Simulator.Run(Cases.Ring(initial, equations)))!;
        Assert.That(failure.Failure, Is.EqualTo(kind), failure.Message);
        Assert.That(failure.Time, Is.EqualTo(time).Within(within));
        Assert.That(failure.Message, Does.Contain(cause).And.Contain("t = "));
    }

    [Test]
    public void A_shock_gets_a_warning()
    {
        var context = new RunContext();
        Simulator.Run(Cases.Ring("'u': 'sin(x)'", "'u_t': { 'u*u_x': -1 }", until: 1.1), context);
        Assert.That(context.Warnings.Select(warning => warning.Code), Is.EqualTo(new[] { "under-resolved" }));
    }

    [Test]
    public void A_run_can_be_cancelled() => Assert.That(
        () => Simulator.Run(Problem.Load("ks"), new() { Cancellation = new(canceled: true) }), Throws.TypeOf<OperationCanceledException>());
}
