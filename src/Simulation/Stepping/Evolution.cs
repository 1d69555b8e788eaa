namespace GpIdent.Simulation;

/// <summary>Runs discretised equations over a time axis and collects the frames.</summary>
/// <param name="Tolerance">The relative error allowed in a step.</param>
/// <param name="WorkLimit">The most work to spend, in nominal seconds.</param>
/// <param name="Ceiling">The size of a field that counts as a blow-up.</param>
internal sealed record Evolution(double Tolerance, double WorkLimit, double Ceiling)
{
    /// <summary>A ceiling that only keeps the squares of values finite.</summary>
    public const double Unbounded = 1e100;

    private const double SecondsPerValue = 1e-8;

    /// <summary>A limit of a few minutes, or of a few hundred evaluations a frame if that is more.</summary>
    public static double GenerousLimit(Dynamics dynamics, Axis time) => Math.Max(300, 500.0 * time.Count * WorkPerEvaluation(dynamics));

    /// <param name="space">The equations.</param>
    /// <param name="initial">A frame for each state variable.</param>
    /// <param name="time">When to take frames.</param>
    /// <param name="context">Receives warnings and progress.</param>
    /// <returns>Each field's values in the order of a <see cref="Grid"/>.</returns>
    /// <exception cref="SimulationException">The end cannot be reached.</exception>
    public Field[] Run(Discretisation space, IReadOnlyList<double[]> initial, Axis time, RunContext context)
    {
        var (variables, frame) = (space.Dynamics.Variables, new double[space.Dynamics.Space.PointCount]);
        var state = new double[variables.Length * space.Length];
        for (var variable = 0; variable < variables.Length; variable++)
        {
            space.Encode(initial[variable], space.Part(state, variable));
        }

        var fields = variables.Index().Where(entry => entry.Item.Order == 0)
            .Select(entry => (Variable: entry.Index, Values: new double[frame.Length * time.Count])).ToArray();
        var watchdog = new Watchdog(space, time, Ceiling);
        var integrator = new Extrapolation(space, state, time.Length, Tolerance);
        var mostEvaluations = WorkLimit / WorkPerEvaluation(space.Dynamics);
        watchdog.CheckStep(time.Start, state);
        for (var index = 0; index < time.Count; index++)
        {
            if (index > 0)
            {
                Cross(integrator, watchdog, time, index - 1, mostEvaluations, context.Cancellation);
            }

            foreach (var (variable, values) in fields)
            {
                space.Decode(space.Part(state, variable), frame);
                watchdog.CheckFrame(index, variable, frame);
                for (var point = 0; point < frame.Length; point++)
                {
                    values[(point * time.Count) + index] = frame[point];
                }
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

    private static double WorkPerEvaluation(Dynamics dynamics) =>
        SecondsPerValue * (dynamics.Space.PointCount + 32.0) * (dynamics.Partials.Count + (2 * dynamics.Variables.Length));

    /// <summary>Steps from one frame to the next. Time is counted from the frame, so that a late start costs no precision.</summary>
    private static void Cross(Extrapolation integrator, Watchdog watchdog, Axis time, int frame, double mostEvaluations, CancellationToken cancellation)
    {
        // With few frames, a short pulse of a source must still be seen.
        var longest = Math.Min(time.Step, time.Length / 64);
        var shortest = 1e-13 * time.Step;
        for (var (elapsed, forced) = (0.0, 0); elapsed < time.Step;)
        {
            cancellation.ThrowIfCancellationRequested();
            var (now, left) = (time[frame] + elapsed, time.Step - elapsed);
            var wanted = Math.Max(shortest, Math.Min(Math.Min(integrator.NextStep, longest), watchdog.LongestStep));
            var step = left / Math.Ceiling(left / wanted * (1 - 1e-9));
            var spent = integrator.Evaluations / mostEvaluations;
            if (spent > 1 || (spent > 0.02 && spent > 10 * (now - time.Start) / time.Length))
            {
                throw watchdog.OutOfWork(now, step);
            }

            // A jump in a source defeats any step's error test, but one tiny step crosses it harmlessly. A singularity needs many.
            var force = wanted == shortest;
            var accepted = integrator.TryStep(now, step, longest, force);
            if (force && (!accepted || ++forced > 100))
            {
                throw watchdog.Breakdown(now, integrator.State);
            }

            if (accepted)
            {
                elapsed = step == left ? time.Step : elapsed + step;
                watchdog.CheckStep(time[frame] + elapsed, integrator.State);
            }
        }
    }
}
