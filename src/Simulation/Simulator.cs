using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>Solves problems: Fourier collocation or centred differences in space, adaptive steps of high order in time.</summary>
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
        context ??= new();
        Profile Given(Factor factor) => new FormulaProfile(
            InTime(problem.Inputs.First(input => input.Name == factor.Field).Formula, factor.Order), space);
        Law[] laws = [.. problem.Equations.Select(equation => new Law(
            equation.LeftSide, [.. equation.Terms.Select(term => (term.Term, (Profile)new FormulaProfile(term.Coefficient, space)))]))];
        WarnOfSharpLayers(laws, space, time.Start, context);
        var dynamics = new Dynamics(space, laws, Given);
        double[][] initial = [.. dynamics.Variables.Select(variable => FirstFrame(problem.Initial[variable]))];
        Ends[][] ends =
            [.. dynamics.Variables.Select(variable => space.Axes.Select(axis => EndsOf(problem, variable, axis, space)).ToArray())];
        var evolution = new Evolution(Tolerance, Evolution.GenerousLimit(dynamics, time), Evolution.Unbounded);
        Field[] fields =
        [
            .. evolution.Run(Discretisation.Of(dynamics, ends), initial, time, context),
            .. problem.Inputs.Select(input => Sample(input.Name, input.Formula, problem.Domain)),
        ];
        int[][] observed = [.. problem.Grid.Axes.Zip(problem.Domain.Axes, (part, whole) =>
            Enumerable.Range((int)Math.Round((part.Start - whole.Start) / whole.Step), part.Count).ToArray())];
        return new(problem.Grid,
            fields.Select(field => field with { Values = Resampling.Pick(field.Values, problem.Domain.Shape(), observed) }));

        double[] FirstFrame(Formula formula)
        {
            var frame = new double[space.PointCount];
            new FormulaProfile(formula, space).Write(time.Start, frame);
            return frame;
        }
    }

    private static Formula InTime(Formula formula, int order) => order == 0 ? formula : InTime(formula.Along("t"), order - 1);

    private static Field Sample(string name, Formula formula, Grid grid)
    {
        var values = StatedEquation.Evaluate(formula, grid);
        return new(name, Resampling.Broadcast(values.Values, values.Shape, grid.Shape())) { IsInput = true };
    }

    private static Ends EndsOf(Problem problem, Factor variable, Axis axis, SpaceGrid space)
    {
        if (!problem.Ends.TryGetValue((variable.Field, axis.Name), out var stated))
        {
            return Ends.Following(null);
        }

        var first = problem.Initial[new(variable.Field)]
            .Replace(part => part is Formula.Coordinate("t") ? new Formula.Number(problem.Domain.Time.Start) : null);
        End Of(StatedEnd end) =>
            end.IsFixed ? new(EndKind.Fixed, new FormulaProfile(InTime(end.Value ?? first, variable.Order), space)) : new(EndKind.NoFlux);
        return new((axis == space.Axes[0] ? End.AtCentre(problem.Geometry, axis) : null) ?? Of(stated.Low), Of(stated.High));
    }

    /// <summary>A flux needs the slope of its coefficient, which a jump does not have. The solution need not show that.</summary>
    private static void WarnOfSharpLayers(Law[] laws, SpaceGrid space, double time, RunContext context)
    {
        foreach (var (term, coefficient) in laws.SelectMany(law => law.Terms).Where(entry => entry.Term.Fluxes.Count > 0))
        {
            var values = coefficient.At(time);
            if (values.Length > 1 && Roughness.Of(space, values) > Roughness.Notable * NoiseEstimate.Spread(values))
            {
                context.Warn("under-resolved", $"The coefficient of {term} changes within a grid step, so the simulation is inexact. "
                    + "Spread the change over a few steps, as tanh does, or use more points.");
            }
        }
    }
}
