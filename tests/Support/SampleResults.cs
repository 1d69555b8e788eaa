namespace GpIdent.Support;

/// <summary>Results built by hand from exact arithmetic, so that what is printed of them is the same on every processor.</summary>
public static class SampleResults
{
    /// <summary>Periodic x = 0, 0.25, …, 1.75 and t = 0, 0.5, …, 2.</summary>
    public static Grid SmallGrid { get; } = new(new Axis("x", 0, 0.25, 8, Boundary.Periodic), new Axis("t", 0, 0.5, 5));

    /// <summary>One field with a constant, a curve with a formula, and a surface without one. Every member is filled in.</summary>
    public static Identification OneField(Grid? grid = null)
    {
        grid ??= SmallGrid;
        EquationTerm[] terms =
        [
            Constant(grid, "u*u_x", -1.00234, 0.0031),
            Varying(grid, "u_xx", "x", at => 0.125 + (0.5 * at[0])) with
            {
                Formula = "0.125 + 0.5*x",
                BasisSizes = [2, 1],
                BasisWeights = new[] { 0.125, 1.0 / 3 },
            },
            Varying(grid, "1", "xt", at => at[0] * (at[^1] - 1)),
        ];
        Rival[] rivals =
        [
            new(Terms("u*u_x", "u_xx", "1"), 512.25, 0.0012, IsChosen: true),
            new(Terms("u*u_x", "u_xx", "1", "u^2"), 519.5, 0.0011, IsChosen: false),
            new(Terms("u*u_x", "u", "1"), 1840, 0.034, IsChosen: false),
            new([], double.PositiveInfinity, 1, IsChosen: false),
        ];
        return new Identification(grid, [new Equation(Factor.Parse("u_t"), terms) { Rivals = rivals, Iterations = 7 }])
        {
            Warnings = [new Warning("ambiguous", "Another model fits almost as well. Record a richer initial state.")],
            Choices = [new Choice("--periodic", "x"), new Choice("noise of u", "0.012")],
            Configuration = """{"basis":{"name":"bspline","degree":2,"sizes":{"x":2}},"solver":{"name":"gpsp"},"timeOrder":1}""",
            Inputs = ["v"],
            RepeatedEnds = ["x"],
            Command = ["identify", "my data.npz", "--input", "v"],
        };
    }

    /// <summary>Two equations of second order in time, and a third field for which none was found.</summary>
    public static Identification System() => new(SmallGrid,
    [
        new Equation(Factor.Parse("rho_tt"), [Constant(SmallGrid, "v_xx", 9.6e-7, 2e-10), Constant(SmallGrid, "rho^2*v_x^2", -1250, 40)]),
        new Equation(Factor.Parse("v_tt"), [Varying(SmallGrid, "rho", "t", at => 2 - at[^1])]),
        new Equation(Factor.Parse("w_tt"), []),
    ]);

    /// <summary>A joint fit of three sensors, whose ladder leads with its first rung and has an ill-posed last one.</summary>
    public static Identification Joint()
    {
        static RungTerm Step(string term, double typical, bool varies = false) => new(Term.Parse(term), typical, varies);
        Rung[] ladder =
        [
            new([Step("u_xx", 8.4e-7)], 0.0625) { IsChosen = true },
            new([Step("u_x", -2.5e-6), Step("u_xx", 8.25e-7, varies: true)], 0.055),
            new([Step("1", 0.5), Step("u", -0.03125), Step("u*u_xx", -4e-8)], 0.05) { IsWellPosed = false },
        ];
        Rival[] rivals =
        [
            new(Terms("u_xx"), 80, 0.004, IsChosen: true),
            new(Terms("u_xx", "u_x"), 75, 0.003, IsChosen: false),
            new(Terms("u*u_xx"), 95, 0.006, IsChosen: false),
        ];
        SensorError[] sensors = [new([0], 0.125, 0.01), new([0.5], -0.25, 0.04), new([1.75], 0.0625, 0.02)];
        var equation = new Equation(Factor.Parse("u_t"), [Constant(SmallGrid, "u_xx", 8.4e-7, 3e-8)]) { Ladder = ladder, Rivals = rivals };
        return new Identification(SmallGrid, [equation])
        {
            Route = Route.Joint,
            Noise = [new FieldNoise("u", 0.02, "white noise, and an offset for each sensor") { Sensors = sensors }],
            Warnings = [new Warning("approximate", "No short equation fits down to the noise. This one leaves 6.25% of the signal.")],
        };
    }

    /// <summary>A result with the one equation u_t = the sum of some terms.</summary>
    public static Identification Of(Grid grid, params EquationTerm[] terms) => new(grid, [new Equation(Factor.Parse("u_t"), terms)]);

    /// <summary>A term with a constant coefficient.</summary>
    public static EquationTerm Constant(Grid grid, string term, double value, double standardError) =>
        new(Term.Parse(term), new Coefficient([.. grid.Axes.Select(_ => 1)], new[] { value }, new[] { standardError }));

    /// <summary>A term whose coefficient varies along the named axes, with a standard error of 1/64.</summary>
    public static EquationTerm Varying(Grid grid, string term, string axes, Func<double[], double> function)
    {
        var own = new Grid(grid.Axes.Select(axis => axes.Contains(axis.Name) ? axis : new Axis(axis.Name, axis.Start, axis.Step, 1)));
        return new(Term.Parse(term), new Coefficient(own.Shape(), Samples.Evaluate(own, function), Samples.Evaluate(own, _ => 1.0 / 64)));
    }

    private static Term[] Terms(params string[] names) => [.. names.Select(Term.Parse)];
}
