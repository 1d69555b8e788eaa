using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>Tries ends by simulating the data's own times, which sums up a fault that is too slight to see in a frame.</summary>
/// <param name="dynamics">The equations.</param>
/// <param name="recorded">The data, for each state variable.</param>
/// <param name="time">Their times.</param>
/// <param name="options">How finely to step, and whether to fit the initial state.</param>
/// <param name="workLimit">The most work for each initial state, and for each trial.</param>
/// <param name="context">For cancellation and progress.</param>
internal sealed class EndTrial(
    Dynamics dynamics, Profile[] recorded, Axis time, PredictionOptions options, double workLimit, RunContext context)
{
    private readonly Dictionary<Ends[][], StartFit> starts = [];

    /// <summary>The initial state that goes with some ends. It is fitted once.</summary>
    public StartFit Start(Ends[][] ends) => starts.TryGetValue(ends, out var known) ? known : starts[ends] = options.FitStart
        ? StartFit.Of(Discretisation.Of(dynamics, ends), recorded, time, options.Tolerance, workLimit, context)
        : StartFit.Plain(recorded, time);

    /// <summary>The root mean square distance from the data as a share of their spread, in the worst field. NaN if the run fails.</summary>
    public double Misfit(Ends[][] ends)
    {
        var (space, frame) = (Discretisation.Of(dynamics, ends), new double[dynamics.Space.PointCount]);
        var evolution = new Evolution(options.Tolerance, workLimit, Evolution.Unbounded);
        var (squares, spreads) = (new double[recorded.Length], new double[recorded.Length]);
        int[] fields = [.. Enumerable.Range(0, recorded.Length).Where(variable => dynamics.Variables[variable].Order == 0)];
        try
        {
            foreach (var (index, state) in evolution.States(space, Start(ends).Frames, time, context.Cancellation).Index())
            {
                foreach (var field in fields)
                {
                    space.Decode(space.Part(state, field), frame);
                    Vectors.AddScaled(recorded[field].At(time[index]), -1, frame);
                    squares[field] += Vectors.Dot(frame, frame) / frame.Length;
                    spreads[field] += Math.Pow(NoiseEstimate.Spread(recorded[field].At(time[index])), 2);
                }
            }
        }
        catch (SimulationException)
        {
            return double.NaN;
        }

        return fields.Max(field => Math.Sqrt(squares[field] / (spreads[field] + 1e-300)));
    }
}
