namespace GpIdent.Simulation;

/// <summary>Runs discretised equations over a time axis. All runs of one instance share its work limit.</summary>
/// <param name="tolerance">The relative error allowed in a step.</param>
/// <param name="workLimit">The most work to spend, in nominal seconds.</param>
/// <param name="ceiling">The size of a field that counts as a blow-up.</param>
internal sealed class Evolution(double tolerance, double workLimit, double ceiling)
{
    /// <summary>A ceiling that only keeps the squares of values finite.</summary>
    public const double Unbounded = 1e100;

    private const double SecondsPerValue = 1e-8;

    /// <summary>The work so far, in nominal seconds.</summary>
    public double Spent { get; private set; }

    /// <summary>A limit of five minutes, or of a few hundred evaluations a frame if that is more.</summary>
    public static double GenerousLimit(Dynamics dynamics, Axis time) => Math.Max(300, 500.0 * time.Count * WorkPerEvaluation(dynamics));

    /// <summary>Each field's values in the order of a <see cref="Grid"/>.</summary>
    /// <param name="space">The equations.</param>
    /// <param name="initial">A frame for each state variable.</param>
    /// <param name="time">When to take frames.</param>
    /// <param name="context">Receives warnings and progress.</param>
    /// <exception cref="SimulationException">The end cannot be reached.</exception>
    public Field[] Run(Discretisation space, IReadOnlyList<double[]> initial, Axis time, RunContext context)
    {
        var (variables, frame) = (space.Dynamics.Variables, new double[space.Dynamics.Space.PointCount]);
        var fields = variables.Index().Where(entry => entry.Item.Order == 0)
            .Select(entry => (Variable: entry.Index, Values: new double[frame.Length * time.Count])).ToArray();
        var watchdog = new Watchdog(space, time, ceiling);
        foreach (var (index, state) in States(space, initial, time, watchdog, context.Cancellation).Index())
        {
            foreach (var (variable, values) in fields)
            {
                space.Decode(space.Part(state, variable), frame);
                watchdog.CheckFrame(index, variable, frame);
                Resampling.SetFrame(values, index, frame);
            }

            if (100L * index / time.Count != 100L * (index + 1) / time.Count)
            {
                context.Progress?.Report($"simulating, {100L * (index + 1) / time.Count}%");
            }
        }

        foreach (var warning in watchdog.Warnings())
        {
            context.Warn(warning.Code, warning.Message);
        }

        return [.. fields.Select(field => new Field(variables[field.Variable].Field, field.Values))];
    }

    /// <summary>The state at each time, in one array that is advanced in place.</summary>
    /// <exception cref="SimulationException">The end cannot be reached.</exception>
    public IEnumerable<double[]> States(Discretisation space, IReadOnlyList<double[]> initial, Axis time, CancellationToken cancellation) =>
        States(space, initial, time, new(space, time, ceiling), cancellation);

    private static double WorkPerEvaluation(Dynamics dynamics) =>
        SecondsPerValue * (dynamics.Space.PointCount + 32.0) * (dynamics.Partials.Count + (2 * dynamics.Variables.Length));

    private IEnumerable<double[]> States(
        Discretisation space, IReadOnlyList<double[]> initial, Axis time, Watchdog watchdog, CancellationToken cancellation)
    {
        var state = new double[initial.Count * space.Length];
        for (var variable = 0; variable < initial.Count; variable++)
        {
            space.Encode(initial[variable], space.Part(state, variable));
        }

        space.Impose(time.Start, state);
        var (integrator, before, iterated) = (new Extrapolation(space, state, time, tolerance), Spent, space.Iterations);
        watchdog.CheckStep(time.Start, state);
        yield return state;

        // With few frames, a short pulse of a source must still be seen.
        var (shortest, longest) = (1e-13 * time.Step, Math.Min(time.Step, time.Length / 64));
        for (var frame = 1; frame < time.Count; frame++)
        {
            // Time is counted from the last frame, so that a late start costs no precision.
            for (var (elapsed, forced) = (0.0, 0); elapsed < time.Step;)
            {
                cancellation.ThrowIfCancellationRequested();
                var (now, left) = (time[frame - 1] + elapsed, time.Step - elapsed);
                var wanted = Math.Max(shortest, Math.Min(Math.Min(integrator.NextStep, longest), watchdog.LongestStep));
                var step = left / Math.Ceiling(left / wanted * (1 - 1e-9));
                Spent = before + ((integrator.Evaluations + space.Iterations - iterated) * WorkPerEvaluation(space.Dynamics));
                if (Spent > workLimit || (Spent - before) / workLimit > Math.Max(0.02, 10 * (now - time.Start) / time.Length))
                {
                    throw watchdog.OutOfWork(now, step);
                }

                // A jump in a source defeats any step's error test, but one tiny step crosses it harmlessly. A singularity needs many.
                var force = wanted == shortest;
                var accepted = integrator.TryStep(now, step, longest, force);
                if (force && (!accepted || ++forced > 100))
                {
                    throw watchdog.Breakdown(now, state);
                }

                if (accepted)
                {
                    elapsed = step == left ? time.Step : elapsed + step;
                    watchdog.CheckStep(time[frame - 1] + elapsed, state);
                }
            }

            yield return state;
        }
    }
}
