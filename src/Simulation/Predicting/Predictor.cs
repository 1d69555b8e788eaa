namespace GpIdent.Simulation;

/// <summary>Steps an identified model forward in time.</summary>
public static class Predictor
{
    private const double MostWorkOnTrials = 30;

    /// <summary>Simulates a model from the start of some data.</summary>
    /// <param name="model">The equations. Their coefficient arrays are what is simulated, not their formulas.</param>
    /// <param name="denoised">Supplies the initial state, the values at open ends, and the known inputs.</param>
    /// <param name="options">How far and how finely to predict.</param>
    /// <param name="context">
    /// For cancellation, progress and the warnings <c>under-resolved</c>, <c>ill-posed</c>, <c>assumed-end</c>, <c>assumed-input</c> and
    /// <c>assumed-coefficient</c>.
    /// </param>
    /// <exception cref="InputException">The model has no equation, or does not suit the data or the options.</exception>
    /// <exception cref="SimulationException">The model is ill-posed, blows up or needs more than the work limit.</exception>
    public static Prediction Run(Identification model, Trajectory denoised, PredictionOptions? options = null, RunContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(denoised);
        (options, context) = (options ?? new(), context ?? new());
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Tolerance, 1e-12);
        var equations = Usable(model, denoised);
        var stated = EndChoice.Parse(options.Boundaries, model);
        var placement = new Placement(model, denoised, stated.Keys);
        var time = Frames(denoised, options.Until);

        Profile FromData(Factor factor) => placement.Profile(denoised[factor.Field], factor.Order);
        Law[] laws = [.. equations.Select(equation =>
            new Law(equation.LeftSide, [.. equation.Terms.Select(term => (term.Term, (Profile)placement.Profile(term)))]))];
        var dynamics = new Dynamics(placement.Space, laws, FromData);
        Profile[] recorded = [.. dynamics.Variables.Select(FromData)];
        var ends = new EndChoice(model, denoised, placement, dynamics.Variables, stated, time.Count > denoised.Grid.Time.Count);
        var workLimit = options.WorkLimit ?? Evolution.GenerousLimit(dynamics, time);
        var trial = new EndTrial(dynamics, recorded, denoised.Grid.Time, options, Math.Min(workLimit / 2, MostWorkOnTrials), context);
        ends.Check(trial, context);
        var space = Discretisation.Of(dynamics, ends.Conditions);
        var continuation = new Continuation(denoised, time, context);
        string[] notes =
        [
            .. ends.Notes, .. continuation.OfEnds(space), .. continuation.OfInputs(dynamics),
            .. continuation.OfCoefficients(model, placement.Fitted),
        ];

        var start = trial.Start(ends.Conditions);
        var fields = new Evolution(options.Tolerance, workLimit, Ceiling(denoised)).Run(space, start.Frames, time, context);
        return new(placement.Restore(fields, time), [start.ToString(), .. notes]);
    }

    /// <summary>The equations that have terms. The other fields are taken from the data, like inputs.</summary>
    /// <exception cref="InputException">There are none, or they say nothing of time.</exception>
    internal static Equation[] Steppable(Identification model)
    {
        Equation[] equations = [.. model.Equations.Where(equation => equation.Terms.Count > 0)];
        if (equations.Length == 0)
        {
            throw new InputException("The result has no equation, so there is nothing to simulate. Identify one first.");
        }

        return equations.Select(equation => equation.LeftSide).FirstOrDefault(side => !side.Derivative.StartsWith('t')) is { } steady
            ? throw new InputException($"The equation is for {steady}, which is no derivative in time, so it cannot be stepped.")
            : equations;
    }

    /// <summary>A field a million times larger than any in the data has blown up.</summary>
    private static double Ceiling(Trajectory data)
    {
        double largest = 0;
        foreach (var field in data.Fields)
        {
            foreach (var value in field.Values.Span)
            {
                largest = Math.Max(largest, Math.Abs(value));
            }
        }

        return largest > 0 ? 1e6 * largest : Evolution.Unbounded;
    }

    /// <summary>The equations that can be stepped, if they suit the data.</summary>
    private static Equation[] Usable(Identification model, Trajectory data)
    {
        var equations = Steppable(model);
        Factor[] leftSides = [.. equations.Select(equation => equation.LeftSide)];
        Factor[] factors = [.. equations.SelectMany(equation => equation.Terms).SelectMany(term => term.Term.Factors).Distinct()];
        string[] fields = [.. data.Fields.Select(field => field.Name)], axes = [.. data.Grid.Axes.SkipLast(1).Select(axis => axis.Name)];
        List<string> faults = [.. leftSides.Concat(factors).Select(factor => factor.Field).Except(fields).Select(field =>
            $"The model needs a field {field}, but the data have {string.Join(", ", fields)}. "
            + "Name the fields as when the model was found.")];
        faults.AddRange(
            factors.Where(factor => fields.Contains(factor.Field)).Select(factor => Dynamics.FaultOf(factor, leftSides, axes, fields))
            .OfType<string>().Select(fault => $"The model cannot be simulated: {fault}"));
        faults.AddRange(leftSides.Where(side => side.Order > data.Grid.Time.Count).Select(side =>
            $"An equation for {side} needs {side.Order} frames to start from, but the data have {data.Grid.Time.Count}. "
            + "Give more frames."));
        return faults.Count == 0 ? equations : throw new InputException(faults);
    }

    private static Axis Frames(Trajectory data, double? until)
    {
        var time = data.Grid.Time;
        var end = until ?? time.End;
        var count = Math.Ceiling(((end - time.Start) / time.Step) - 1e-3) + 1;
        if (!(count > 1))
        {
            throw new InputException(FormattableString.Invariant(
                $"The prediction starts at t = {time.Start:G6} and cannot end at t = {end:G6}. Give a later time with --until."));
        }

        var most = Math.Max(time.Count, (long)DomainReader.MostValues * time.Count / data.Grid.PointCount / data.Fields.Count);
        return count <= most
            ? new("t", time.Start, time.Step, (int)count)
            : throw new InputException(FormattableString.Invariant(
                $"A prediction to t = {end:G6} would hold more than {DomainReader.MostValues} values. ")
                + FormattableString.Invariant($"Give --until a time of at most {time[(int)most - 1]:G6}."));
    }
}
