using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// Finite differences, for grids with an open axis.
/// The implicit part is the Jacobian along each stiff axis, solved for one axis after another.
/// </summary>
internal sealed class StencilDiscretisation : Discretisation
{
    private static readonly Ends OfInputs = Ends.Following(null);

    private readonly bool[][] isFree;
    private readonly (int Variable, int[] Points, Profile Values)[] given;
    private readonly LineSolver?[] solvers;
    private readonly List<LineSolver> stiff = [];
    private readonly double[][] damping;
    private readonly double[] scratch;

    /// <param name="dynamics">The equations.</param>
    /// <param name="ends">For each state variable, its conditions along each axis.</param>
    public StencilDiscretisation(Dynamics dynamics, IReadOnlyList<Ends[]> ends)
        : base(dynamics, dynamics.Space.PointCount)
    {
        var space = dynamics.Space;
        (Conditions, scratch, solvers) = (ends, new double[Length], new LineSolver[space.Axes.Length]);
        Stencils = [.. space.Axes.Select((_, axis) =>
            new AxisStencils(space, axis, dynamics.Partials.Max(partial => (int?)partial.Orders[axis]) ?? 0))];
        damping = [.. Stencils.Select(_ => new double[dynamics.Variables.Length])];
        given = [.. Enumerable.Range(0, ends.Count).SelectMany(GivenPoints)];
        isFree = [.. ends.Select(_ => Enumerable.Repeat(true, Length).ToArray())];
        foreach (var (variable, points, _) in given)
        {
            Array.ForEach(points, point => isFree[variable][point] = false);
        }
    }

    public AxisStencils[] Stencils { get; }

    public override IReadOnlyList<Ends[]> Conditions { get; }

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

    public override bool IsFree(int point) => Array.TrueForAll(isFree, ofVariable => ofVariable[point]);

    public override void Impose(double time, double[] state)
    {
        foreach (var (variable, points, values) in given)
        {
            values.Write(time, scratch);
            Array.ForEach(points, point => state[(variable * Length) + point] = scratch[point]);
        }

        JoinAtPole(state);
    }

    protected override void Factor() => stiff.ForEach(solver => solver.Factor(Substep));

    protected override void Differentiate(ReadOnlySpan<double> part, int partial, Span<double> values)
    {
        var (_, variable, _, orders) = Dynamics.Partials[partial];
        part.CopyTo(values);
        for (var axis = 0; axis < orders.Length; axis++)
        {
            if (orders[axis] > 0)
            {
                values.CopyTo(scratch);
                values.Clear();
                var ends = variable < 0 ? OfInputs : Conditions[variable][axis];
                Stencils[axis].Add(Stencils[axis].Derivative(orders[axis]), 1, scratch, ends, values);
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
            if (!Dynamics.IsImplicit && step * Frequencies(along, 2.5 / stencils.Axis.Step).Max() < 1.5)
            {
                continue;
            }

            var solver = solvers[axis] ??= new(stencils, Length, Dynamics.Variables.Length);
            solver.Clear();
            foreach (var (target, _, partial, values) in along.Where(sensitivity => sensitivity.Partial.Order > 0 || stiff.Count == 0))
            {
                var ends = Conditions[partial.Variable][axis];
                solver.Add(target, partial.Variable, partial.OfRate, stencils.Derivative(partial.Order), values, ends, isFree[target]);
            }

            foreach (var (variable, rate) in damping[axis].Index().Where(entry => entry.Item > 0))
            {
                solver.Add(variable, variable, ofRate: false, stencils.Damping, [rate], Conditions[variable][axis], isFree[variable]);
            }

            stiff.Add(solver);
        }
    }

    protected override void Solve(double end, double[] state, double[] rates)
    {
        for (var variable = 0; variable < Conditions.Count; variable++)
        {
            for (var axis = 0; axis < Stencils.Length; axis++)
            {
                if (damping[axis][variable] is > 0 and var rate)
                {
                    Stencils[axis].Add(
                        Stencils[axis].Damping, rate, Part(state, variable), Conditions[variable][axis], Part(rates, variable));
                }
            }
        }

        Vectors.Scale(rates, Substep);
        foreach (var (variable, points, values) in given)
        {
            values.Write(end, scratch);
            foreach (var point in points)
            {
                rates[(variable * Length) + point] = scratch[point] - state[(variable * Length) + point];
            }
        }

        JoinAtPole(rates);
        foreach (var solver in stiff)
        {
            solver.Solve(rates);
            JoinAtPole(rates);
        }
    }

    private IEnumerable<(int Variable, int[] Points, Profile Values)> GivenPoints(int variable) =>
        from axis in Enumerable.Range(0, Stencils.Length)
        where !Stencils[axis].Axis.IsPeriodic
        from edge in new[] { 0, Stencils[axis].Axis.Count - 1 }
        let end = edge == 0 ? Conditions[variable][axis].Low : Conditions[variable][axis].High
        let depth = end.GivenPoints(Stencils[axis].Reach)
        where depth > 0
        select (variable, Enumerable.Range(0, Length).Where(point => Math.Abs(Dynamics.Space.IndexAlong(axis, point) - edge) < depth)
            .ToArray(), end.Values!);

    /// <summary>All angles at the radius 0 are one point, and the Laplacian there is the mean of what each of them sees.</summary>
    private void JoinAtPole(double[] state)
    {
        for (var variable = 0; variable < Conditions.Count; variable++)
        {
            if (Conditions[variable][0].Low is { Kind: EndKind.Pole, IsHalfStepOut: false })
            {
                var centre = Part(state, variable)[..Stencils[0].Stride];
                centre.Fill(Measure(centre).Mean);
            }
        }
    }

    /// <summary>How fast each variable can change in a wave, by itself or by exchange with one other.</summary>
    private double[] Frequencies(IEnumerable<Sensitivity> sensitivities, double waveNumber)
    {
        var size = Dynamics.Variables.Length;
        var (couplings, frequencies) = (new double[size, size], new double[size]);
        foreach (var (target, _, partial, values) in sensitivities.Where(sensitivity => !sensitivity.Partial.OfRate))
        {
            double largest = 0;
            for (var point = 0; point < values.Length; point++)
            {
                largest = isFree[target][point] ? double.MaxNative(largest, Math.Abs(values[point])) : largest;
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
