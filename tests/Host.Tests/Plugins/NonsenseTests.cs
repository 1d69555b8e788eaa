using static GpIdent.Host.Tests.Pipelines;

namespace GpIdent.Host.Tests;

/// <summary>A plugin that throws or breaks its contract in a run is named.</summary>
public sealed class NonsenseTests
{
    private static readonly Identifier Identifier = new(PluginCatalog.BuiltIn.WithClasses(
        typeof(BadSolver), typeof(BadSelector), typeof(BadBasis), typeof(BadDifferentiator), typeof(BadForm)));

    [TestCase("solver", "throw", "failed with ArithmeticException: boom")]
    [TestCase("solver", "nothing", "returned null")]
    [TestCase("solver", "range", "index outside 0 to 55")]
    [TestCase("solver", "twice", "repeated index")]
    [TestCase("solver", "nan", "residual is NaN")]
    [TestCase("solver", "constructor", "constructor")]
    [TestCase("selector", "throw", "boom")]
    [TestCase("selector", "range", "index outside")]
    [TestCase("selector", "nan", "not finite")]
    [TestCase("selector", "length", "2 weights for 1")]
    [TestCase("basis", "length", "functions of 3 points")]
    [TestCase("basis", "nan", "not finite")]
    [TestCase("differentiator", "throw", "KeyNotFoundException")]
    [TestCase("differentiator", "range", "trusted points -1")]
    [TestCase("differentiator", "nan", "not finite")]
    [TestCase("form", "length", "a system of 1 groups")]
    [TestCase("form", "nan", "not finite")]
    [TestCase("form", "throw", "boom")]
    public void The_error_names_the_plugin(string role, string fault, string expected)
    {
        var error = Assert.Throws<PluginException>(() =>
            Identifier.Identify(Samples.Heat(), Plain.With($"{role}.name=bad", $"{role}.fault={fault}")))!;
        Assert.That(error.Message, Does.Contain($"{role} \"bad\"").And.Contain(expected));
        Assert.That(error.PluginName, Is.EqualTo("bad"));
    }

    [Test]
    public void No_candidates_mean_no_equation() =>
        Assert.That(Identifier.Identify(Samples.Heat(), Plain.With("solver.name=bad")).Equations.Single().Terms, Is.Empty);

    private static ArithmeticException Boom() => new("boom");

    public sealed class BadOptions
    {
        public string Fault { get; set; } = "";
    }

    [Plugin(typeof(ISolver), "bad")]
    private sealed class BadSolver(BadOptions options) : ISolver
    {
        private readonly string fault = options.Fault == "constructor" ? throw Boom() : options.Fault;

        public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context) => fault switch
        {
            "throw" => throw Boom(),
            "nothing" => null!,
            "range" => [new([system.GroupCount], 0.5)],
            "twice" => [new([1, 1], 0.5)],
            "nan" => [new([1], double.NaN)],
            _ => [],
        };
    }

    [Plugin(typeof(IModelSelector), "bad")]
    private sealed class BadSelector(BadOptions options) : IModelSelector
    {
        public Selection Choose(SelectionProblem problem, RunContext context)
        {
            var group = new Group(problem.Terms[0], [problem.Functions(0, 1), problem.Functions(1, 1)]);
            return options.Fault switch
            {
                "range" => new([-1], []),
                "nan" => new([0], []) { Fit = [new(group, new[] { double.NaN })] },
                "length" => new([0], []) { Fit = [new(group, new double[2])] },
                _ => throw Boom(),
            };
        }
    }

    [Plugin(typeof(IBasis), "bad")]
    private sealed class BadBasis(BadOptions options) : IBasis
    {
        public IReadOnlyList<int> Sizes(Axis axis) => [1];

        public AxisFunctions Sample(Axis axis, int size) =>
            new(1, Enumerable.Repeat(double.NaN, options.Fault == "length" ? 3 : axis.Count).ToArray());
    }

    [Plugin(typeof(IDifferentiator), "bad")]
    private sealed class BadDifferentiator(BadOptions options) : IDifferentiator
    {
        public Derivatives Differentiate(Trajectory trajectory, IReadOnlyList<Factor> factors, RunContext context) => new StoredDerivatives(
            trajectory.Grid,
            factors.Where(_ => options.Fault != "throw")
                .ToDictionary(factor => factor, _ => Enumerable.Repeat(double.NaN, trajectory.Grid.PointCount).ToArray()),
            options.Fault == "range" ? -1 : 0);
    }

    [Plugin(typeof(IForm), "bad")]
    private sealed class BadForm(BadOptions options) : Regression, IForm
    {
        public IReadOnlyList<Regression> Build(FormInput input, RunContext context) => [this];

        public override NormalEquations Assemble(IReadOnlyList<Group> groups, RowWeights? weights) => options.Fault switch
        {
            "length" => new DenseNormalEquations([new double[] { 1, 2 }], new double[] { 1, 2 }),
            "nan" =>
                new DenseNormalEquations([.. groups.Select(_ => (ReadOnlyMemory<double>)new[] { 1, double.NaN })], new double[] { 1, 2 }),
            _ => throw Boom(),
        };
    }
}
