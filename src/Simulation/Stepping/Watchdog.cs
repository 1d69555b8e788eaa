using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>Watches a run for blow-ups, ill-posedness and lost resolution, and puts what it sees into words.</summary>
internal sealed class Watchdog(Discretisation discretisation, Axis time, double ceiling)
{
    private const int Examinations = 32;
    private const double RuinousRoughness = 5e-2;

    private readonly Dynamics dynamics = discretisation.Dynamics;
    private readonly double[] firstSizes = new double[discretisation.Dynamics.Variables.Length];
    private readonly double[] largestSpreads = new double[discretisation.Dynamics.Variables.Length];
    private readonly double[] firstRoughness = new double[discretisation.Dynamics.Variables.Length];
    private double nextExamination = double.MinValue;
    private Instability? current;
    private Instability? first;
    private (double Time, string Field)? unresolved;

    /// <summary>Long implicit steps would damp an ill-posed model's growth, and so hide it.</summary>
    public double LongestStep => current is null ? double.MaxValue : 1 / current.Rate;

    /// <summary>Looks at the state after each step, and before the first.</summary>
    public void CheckStep(double now, double[] state)
    {
        if (now >= nextExamination)
        {
            Examine(now, state);
        }

        for (var variable = 0; variable < firstSizes.Length; variable++)
        {
            var (mean, spread) = discretisation.Measure(discretisation.Part(state, variable));
            var size = Math.Abs(mean) + spread;
            firstSizes[variable] = now == time.Start ? size : firstSizes[variable];
            largestSpreads[variable] = Math.Max(largestSpreads[variable], spread + (1e-6 * size));
            if (dynamics.Variables[variable].Order == 0 && now > time.Start && size > ceiling)
            {
                throw Breakdown(now, state);
            }
        }
    }

    /// <summary>Looks at a field at an output time.</summary>
    public void CheckFrame(int frame, int variable, ReadOnlySpan<double> values)
    {
        var roughness = Roughness.Of(dynamics.Space, values);
        firstRoughness[variable] = frame == 0 ? roughness : firstRoughness[variable];
        var share = roughness / largestSpreads[variable];
        if (first is not null && share > RuinousRoughness && roughness > 3 * firstRoughness[variable])
        {
            throw IllPosed(time[frame], first);
        }

        unresolved ??= share > Roughness.Notable ? (time[frame], dynamics.Variables[variable].Field) : null;
    }

    /// <summary>The doubts about a run that reached its end.</summary>
    public IEnumerable<Warning> Warnings()
    {
        if (first is not null)
        {
            yield return new("ill-posed", FormattableString.Invariant(
                $"The equations are ill-posed at t = {first.Time:G4}: {first.Cause}. ")
                + "On a finer grid or over a longer time they may blow up.");
        }

        if (unresolved is var (when, field))
        {
            yield return new("under-resolved", FormattableString.Invariant(
                $"From t = {when:G4}, {field} has features as fine as the grid, so the simulation is inexact. ")
                + "A grid with more points would help.");
        }
    }

    /// <summary>Explains why no further step can be taken.</summary>
    public SimulationException Breakdown(double now, double[] state)
    {
        var earlier = first;
        Examine(now, state);
        var (values, largest) = (new double[dynamics.Space.PointCount], (Size: -1.0, Point: 0, Field: "", IsRough: false));
        for (var variable = 0; variable < firstSizes.Length; variable++)
        {
            discretisation.Decode(discretisation.Part(state, variable), values);
            var (point, value) = values.Index().MaxBy(entry => Math.Abs(entry.Item));
            if (dynamics.Variables[variable].Order == 0 && Math.Abs(value) > largest.Size)
            {
                var isRough = Roughness.Of(dynamics.Space, values) > RuinousRoughness * NoiseEstimate.Spread(values);
                largest = (Math.Abs(value), point, dynamics.Variables[variable].Field, isRough);
            }
        }

        if ((earlier ?? current) is { } instability && largest.IsRough)
        {
            return IllPosed(now, instability);
        }

        if (largest.Size <= 10 * firstSizes.Max())
        {
            return new(SimulationFailure.BlowUp, now, $"The solution blows up at t = {now:G4}:",
                "its rate of change is infinite or undefined there");
        }

        var cause = largest.IsRough ? "It grows in features as fine as the grid" : "The terms that feed it outweigh those that damp it";
        var (field, size, place) = (largest.Field, largest.Size, dynamics.Space.Describe(largest.Point));
        return new(SimulationFailure.BlowUp, now, $"The solution blows up at t = {now:G4}: |{field}| reaches {size:G3} at {place}.", cause);
    }

    /// <summary>Explains why the run would take too long.</summary>
    public SimulationException OutOfWork(double now, double step) => current is not null
        ? IllPosed(now, current)
        : new(
            SimulationFailure.TooMuchWork,
            now,
            $"The simulation stopped at t = {now:G4}: with time steps of {step:G2} it would take too long to reach t = {time.End:G4}.",
            "A shorter time or a coarser grid would help");

    private static SimulationException IllPosed(double now, Instability instability) =>
        new(SimulationFailure.IllPosed, now, $"The equations are ill-posed, and the solution blows up at t = {now:G4}:", instability.Cause);

    private void Examine(double now, double[] state)
    {
        discretisation.Begin(now, state, 0);
        current = WellPosedness.Examine(discretisation, now, threshold: 0.1 / time.Length);
        first ??= current;
        nextExamination = now + (time.Length / Examinations);
    }
}
