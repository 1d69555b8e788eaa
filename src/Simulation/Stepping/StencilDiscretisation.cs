using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// Finite differences, for grids with an open axis. A strip of points at each open end follows given values.
/// The implicit part is the Jacobian along each stiff axis, solved for one axis after another.
/// </summary>
internal sealed class StencilDiscretisation : Discretisation
{
    private readonly IReadOnlyList<Profile> boundaries;
    private readonly bool[] isFree;
    private readonly int[] strip;
    private readonly LineSolver?[] solvers;
    private readonly List<LineSolver> stiff = [];
    private readonly double[][] damping;
    private readonly double[] scratch;
    private double substep;

    /// <param name="dynamics">The equations.</param>
    /// <param name="boundaries">For each state variable, the values that its strips take.</param>
    public StencilDiscretisation(Dynamics dynamics, IReadOnlyList<Profile> boundaries)
        : base(dynamics, dynamics.Space.PointCount)
    {
        var space = dynamics.Space;
        (this.boundaries, scratch, solvers) = (boundaries, new double[Length], new LineSolver[space.Axes.Length]);
        Stencils = [.. space.Axes.Select((_, axis) =>
            new AxisStencils(space, axis, dynamics.Partials.Max(partial => (int?)partial.Orders[axis]) ?? 0))];
        damping = [.. Stencils.Select(_ => new double[dynamics.Variables.Length])];
        isFree = new bool[Length];
        for (var point = 0; point < Length; point++)
        {
            isFree[point] = Array.TrueForAll(Stencils, stencils => stencils.Reaches(point / stencils.Stride % stencils.Axis.Count));
        }

        strip = [.. Enumerable.Range(0, Length).Where(point => !isFree[point])];
    }

    public AxisStencils[] Stencils { get; }

    public override void Encode(ReadOnlySpan<double> values, Span<double> part) => values.CopyTo(part);

    public override void Decode(ReadOnlySpan<double> part, Span<double> values) => part.CopyTo(values);

    public override (double Mean, double Spread) Measure(ReadOnlySpan<double> part)
    {
        double sum = 0;
        foreach (var value in part)
        {
            sum += value;
        }

        return (sum / part.Length, NoiseEstimate.Spread(part));
    }

    public override bool IsFree(int point) => isFree[point];

    public override void Prepare(double substep)
    {
        this.substep = substep;
        stiff.ForEach(solver => solver.Factor(substep));
    }

    protected override void Differentiate(ReadOnlySpan<double> part, int partial, Span<double> values)
    {
        var orders = Dynamics.Partials[partial].Orders;
        part.CopyTo(values);
        for (var axis = 0; axis < orders.Length; axis++)
        {
            if (orders[axis] > 0)
            {
                values.CopyTo(scratch);
                values.Clear();
                Stencils[axis].Add(Stencils[axis].Derivative(orders[axis]), 1, scratch, values);
            }
        }
    }

    protected override void Freeze(double step)
    {
        stiff.Clear();
        foreach (var (axis, stencils) in Stencils.Index())
        {
            var along = Dynamics.Sensitivities.Where(sensitivity => sensitivity.Partial.Orders[axis] == sensitivity.Partial.Order)
                .ToArray();

            // An outflow end that is given values sends back waves of two grid steps, which centred differences would never damp.
            var odd = along.Where(sensitivity => sensitivity.Partial.Order % 2 == 1 && !stencils.Axis.IsPeriodic);
            damping[axis] = Frequencies(odd, 1 / stencils.Axis.Step);
            if (step * Frequencies(along, 2.5 / stencils.Axis.Step).Max() < 1.5)
            {
                continue;
            }

            var solver = solvers[axis] ??= new(stencils, Length, Dynamics.Variables.Length);
            solver.Clear();
            foreach (var (target, _, partial, values) in along.Where(sensitivity => sensitivity.Partial.Order > 0 || stiff.Count == 0))
            {
                solver.Add(target, partial.Variable, stencils.Derivative(partial.Order), values, isFree);
            }

            foreach (var (variable, rate) in damping[axis].Index().Where(entry => entry.Item > 0))
            {
                solver.Add(variable, variable, stencils.Damping, [rate], isFree);
            }

            stiff.Add(solver);
        }
    }

    protected override void Solve(double end, double[] state, double[] rates)
    {
        for (var variable = 0; variable < boundaries.Count; variable++)
        {
            var values = Part(state, variable);
            var change = Part(rates, variable);
            for (var axis = 0; axis < Stencils.Length; axis++)
            {
                if (damping[axis][variable] > 0)
                {
                    Stencils[axis].Add(Stencils[axis].Damping, damping[axis][variable], values, change);
                }
            }

            Vectors.Scale(change, substep);
            boundaries[variable].Write(end, scratch);
            foreach (var point in strip)
            {
                change[point] = scratch[point] - values[point];
            }
        }

        foreach (var solver in stiff)
        {
            solver.Solve(rates);
        }
    }

    /// <summary>How fast each variable can change in a wave, by itself or by exchange with one other.</summary>
    private double[] Frequencies(IEnumerable<Sensitivity> sensitivities, double waveNumber)
    {
        var size = Dynamics.Variables.Length;
        var (couplings, frequencies) = (new double[size, size], new double[size]);
        foreach (var (target, _, partial, values) in sensitivities)
        {
            double largest = 0;
            for (var point = 0; point < values.Length; point++)
            {
                largest = isFree[point] ? double.MaxNative(largest, Math.Abs(values[point])) : largest;
            }

            couplings[target, partial.Variable] += largest * Math.Pow(waveNumber, partial.Order);
        }

        for (var pair = 0; pair < size * size; pair++)
        {
            var (one, other) = Math.DivRem(pair, size);
            frequencies[one] += Math.Sqrt(couplings[one, other] * couplings[other, one]);
        }

        return frequencies;
    }
}
