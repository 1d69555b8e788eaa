using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// An adaptive integrator of up to eighth order. It crosses each step with 1, 2, 3... linearly implicit Euler steps and extrapolates
/// the results to an Euler step of size zero, until two successive orders agree.
/// </summary>
internal sealed class Extrapolation
{
    private const int HighestOrder = 8;

    private readonly Discretisation space;
    private readonly double tolerance;
    private readonly double duration;
    private readonly double[][] table;
    private readonly double[] errors = new double[HighestOrder + 1];
    private readonly double[] scales;
    private readonly double[] trial;
    private readonly double[] change;
    private bool wasRejected;

    /// <param name="space">The equations.</param>
    /// <param name="state">The initial state, which is advanced in place.</param>
    /// <param name="time">The whole run.</param>
    /// <param name="tolerance">The error allowed in a step, relative to the size of each variable.</param>
    public Extrapolation(Discretisation space, double[] state, Axis time, double tolerance)
    {
        (this.space, State, duration, this.tolerance) = (space, state, time.Length, tolerance);
        table = [.. Enumerable.Range(0, HighestOrder).Select(_ => new double[state.Length])];
        (trial, change, scales) = (new double[state.Length], new double[state.Length], new double[space.Dynamics.Variables.Length]);
        NextStep = 1e-4 * duration;
        if (!state.AsSpan().ContainsAnyExcept(0))
        {
            ScaleBySources(time);
        }

        UpdateScales();
    }

    public double[] State { get; }

    /// <summary>The step that promises most progress for its work.</summary>
    public double NextStep { get; private set; }

    /// <summary>How often the right-hand side was evaluated.</summary>
    public long Evaluations { get; private set; }

    /// <summary>
    /// Advances the state by a step if that is accurate enough, or if it is forced and finite. Updates <see cref="NextStep"/>.
    /// </summary>
    /// <param name="time">When the step begins.</param>
    /// <param name="step">Its length.</param>
    /// <param name="longest">The longest step that will be of any use next time.</param>
    /// <param name="force">Whether to take the step whatever its error.</param>
    public bool TryStep(double time, double step, double longest, bool force)
    {
        space.Begin(time, State, step);
        Evaluations++;
        for (var order = 1; order <= HighestOrder; order++)
        {
            AddRow(time, step, order);
            if (order == 1)
            {
                continue;
            }

            var error = errors[order] = Error();
            if (error <= 1 && !force && space.Dynamics.MayJump)
            {
                space.BlindSpot(time, step, order, change);
                if (!(RelativeSize(change) <= 1))
                {
                    (NextStep, wasRejected) = (step / 3, true);
                    return false;
                }
            }

            if (error <= 1 || (force && double.IsFinite(error)))
            {
                Vectors.AddScaled(table[0], 1, State);
                UpdateScales();
                Plan(step, order, longest, accepted: true);
                return true;
            }

            var hopeless = order >= 4 && error * Math.Pow(Math.Min(1, error / errors[order - 1]), HighestOrder - order) > 100;
            if (hopeless || order == HighestOrder || !double.IsFinite(error))
            {
                Plan(step, order, longest, accepted: false);
                break;
            }
        }

        return false;
    }

    private static double Cost(int order) => (order * (order + 1) / 2) + 1.5;

    /// <summary>Leaves the change of the highest order in the table's first row, and that of the next lower order in its second.</summary>
    private void AddRow(double time, double step, int order)
    {
        var total = table[order - 1];
        Array.Clear(total);
        space.Prepare(step / order);
        for (var substep = 1; substep <= order; substep++)
        {
            State.CopyTo(trial, 0);
            Vectors.AddScaled(total, 1, trial);
            space.Euler(time + (step * substep / order), trial, substep == 1, change);
            Vectors.AddScaled(change, 1, total);
        }

        Evaluations += order;
        for (var row = order - 1; row > 0; row--)
        {
            var weight = (double)row / (order - row);
            Vectors.Scale(table[row - 1], -weight);
            Vectors.AddScaled(table[row], 1 + weight, table[row - 1]);
        }
    }

    private double Error()
    {
        State.CopyTo(trial, 0);
        Vectors.AddScaled(table[0], 1, trial);
        table[0].CopyTo(change, 0);
        Vectors.AddScaled(table[1], -1, change);
        return RelativeSize(change);
    }

    /// <summary>An error as a multiple of what is allowed, given that the trial state holds the step's result.</summary>
    private double RelativeSize(double[] error)
    {
        double worst = 0;
        for (var variable = 0; variable < scales.Length; variable++)
        {
            var (mean, spread) = space.Measure(space.Part(error, variable));
            var scale = Math.Max(scales[variable], Size(trial, variable));
            worst = Math.Max(worst, double.IsFinite(scale) ? (Math.Abs(mean) + spread) / ((tolerance * scale) + 1e-300) : double.NaN);
        }

        return worst;
    }

    // The mean counts for little, so that a small signal on a large offset keeps its accuracy.
    private double Size(double[] state, int variable)
    {
        var (mean, spread) = space.Measure(space.Part(state, variable));
        return spread + (1e-2 * Math.Abs(mean));
    }

    /// <summary>A state of zero has no size for errors to be relative to, so it borrows one from what the sources will add.</summary>
    private void ScaleBySources(Axis time)
    {
        const int Samples = 16;
        space.Begin(time.Start, State, 0);
        space.Prepare(duration / Samples);
        for (var sample = 1; sample <= Samples; sample++)
        {
            space.Euler(time.Start + (sample * duration / Samples), State, isStart: true, change);
            for (var variable = 0; variable < scales.Length; variable++)
            {
                scales[variable] = Size(change, variable) is var size
                    && double.IsFinite(size) ? Math.Max(scales[variable], 0.01 * size) : scales[variable];
            }
        }
    }

    /// <summary>Errors are relative to the largest size so far. The floors spare a variable that is only rounding error.</summary>
    private void UpdateScales()
    {
        var variables = space.Dynamics.Variables;
        double largestField = 0;
        for (var variable = 0; variable < scales.Length; variable++)
        {
            scales[variable] = Math.Max(scales[variable], Size(State, variable));
            largestField = variables[variable].Order == 0 ? Math.Max(largestField, scales[variable]) : largestField;
        }

        for (var variable = 0; variable < scales.Length; variable++)
        {
            scales[variable] =
                Math.Max(scales[variable], variables[variable].Order == 0 ? 1e-9 * largestField : scales[variable - 1] / duration);
        }
    }

    private void Plan(double step, int reached, double longest, bool accepted)
    {
        var (best, bestOrder) = (0.1 * step, 0);
        for (var order = Math.Max(2, reached - 2); order <= reached; order++)
        {
            var candidate = Math.Min(longest, step * Math.Clamp(0.85 * Math.Pow(errors[order], -1.0 / order), 0.1, 5));
            if (double.IsFinite(errors[order]) && (bestOrder == 0 || Cost(order) / candidate < Cost(bestOrder) / best))
            {
                (best, bestOrder) = (candidate, order);
            }
        }

        if (accepted && !wasRejected && bestOrder == reached && reached < HighestOrder)
        {
            best *= Cost(reached + 1) / Cost(reached);
        }

        NextStep = accepted ? best : Math.Clamp(best, 0.2 * step, 0.7 * step);
        wasRejected = !accepted;
    }
}
