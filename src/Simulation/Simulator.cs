namespace GpIdent.Simulation;

/// <summary>Solves problems: Fourier collocation in space, adaptive steps of high order in time.</summary>
public static class Simulator
{
    private const double Tolerance = 1e-8;

    /// <summary>Solves a problem on its own grid, and returns the observed part.</summary>
    /// <param name="problem">What to solve.</param>
    /// <param name="context">For cancellation, progress and the warnings <c>under-resolved</c> and <c>ill-posed</c>.</param>
    /// <exception cref="SimulationException">The solution blows up, or would take many minutes.</exception>
    public static Trajectory Run(Problem problem, RunContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var (space, time) = (new SpaceGrid(problem.Domain.Axes), problem.Domain.Time);
        var dynamics = new Dynamics(space, [.. problem.Equations.Select(equation => new Law(
            equation.LeftSide, [.. equation.Terms.Select(term => (term.Term, (Profile)new FormulaProfile(term.Coefficient, space)))]))]);
        var initial = dynamics.Variables.Select(variable =>
        {
            var frame = new double[space.PointCount];
            new FormulaProfile(problem.Initial[variable], space).Write(time.Start, frame);
            return frame;
        }).ToArray();
        var evolution = new Evolution(Tolerance, Evolution.GenerousLimit(dynamics, time), Evolution.Unbounded);
        var fields = evolution.Run(new SpectralDiscretisation(dynamics), initial, time, context ?? new());
        int[][] observed = [.. problem.Grid.Axes.Zip(problem.Domain.Axes, (part, whole) =>
            Enumerable.Range((int)Math.Round((part.Start - whole.Start) / whole.Step), part.Count).ToArray())];
        return new(problem.Grid,
            fields.Select(field => field with { Values = Resampling.Pick(field.Values, problem.Domain.Shape(), observed) }));
    }
}
