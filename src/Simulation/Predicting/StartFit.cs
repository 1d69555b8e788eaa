using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// Denoises the initial state through the model. A smoother is at its worst in the first frame, where it sees data on one side only,
/// and waves and chaos keep or amplify that error. So the state is adjusted until the simulation follows the early frames.
/// </summary>
/// <param name="Frames">A frame for each state variable.</param>
/// <param name="Until">The end of the frames that it was fitted to, or null if it is the first frame as it was.</param>
internal sealed record StartFit(double[][] Frames, double? Until)
{
    private const int FewestIntervals = 4;
    private const int MostIntervals = 64;
    private const int MostIterations = 40;
    private const double AdjointTolerance = 1e-3;

    /// <summary>A misfit of 0.1% of a field's spread, which is not worth improving.</summary>
    private const double Negligible = 5e-7;

    /// <summary>
    /// The shortest window corrects the first frame by about its noise. A longer one that needs so many times that correction
    /// is making up for the model's error, which must stay visible.
    /// </summary>
    private const double LargestShift = 1.6;

    private const double TrustedShift = 2.2;

    private const double HarmlessShift = 0.005;

    /// <summary>The data's first frame.</summary>
    public static StartFit Plain(IReadOnlyList<Profile> recorded, Axis time) =>
        new([.. recorded.Select(profile => profile.At(time.Start).ToArray())], null);

    /// <summary>
    /// Fits over ever longer windows, up to a third of the data, while the state stays near the first frame and work is left.
    /// Equations with a rate on the right have no adjoint here, and keep the first frame.
    /// </summary>
    public static StartFit Of(
        Discretisation space, IReadOnlyList<Profile> recorded, Axis time, double tolerance, double workLimit, RunContext context)
    {
        var best = Plain(recorded, time);
        double[] scales = [.. recorded.Select(profile => Scale(profile, time))];
        if (space.Dynamics.IsImplicit || !Array.TrueForAll(scales, scale => scale > 0))
        {
            return best;
        }

        double[] start = [.. best.Frames.Zip(scales).SelectMany(pair => pair.First.Select(value => value / pair.Second))];
        var forwards =
            new Evolution(tolerance, workLimit / 2, 1e6 * best.Frames.Zip(scales, (frame, scale) => scale + frame.Max(Math.Abs)).Max());
        var backwards = new Evolution(AdjointTolerance, workLimit / 2, Evolution.Unbounded);
        var (first, leastValue, previousValue, firstShift) = (start, double.PositiveInfinity, 0.0, (double?)null);
        try
        {
            Axis[] windows = [.. Windows(time)];
            foreach (var window in windows)
            {
                context.Progress?.Report("fitting the initial state");
                var misfit = new StartMisfit(space, recorded, scales, window, forwards, context.Cancellation);
                var descent = QuasiNewton.Descend(start, misfit.Value, () => misfit.Gradient(backwards));

                // The shorter windows only lead the way, so they need no work while the model keeps up.
                var (fitted, value) = Converge(descent, Math.Max(Negligible, window == windows[^1] ? 0 : previousValue), leastValue);
                var shift = Math.Sqrt(fitted.Zip(first, (one, other) => (one - other) * (one - other)).Average());

                // A wrong model's misfit grows with the square of the window. One that grows much more slowly earns more trust.
                var keepsUp = value < 0.5 * leastValue * Math.Pow(window.Length / windows[0].Length, 2);
                var allowed = (keepsUp ? TrustedShift : LargestShift) * Math.Max(HarmlessShift, firstShift ??= shift);
                if (!double.IsFinite(value) || shift > allowed)
                {
                    break;
                }

                best = fitted == start ? best : new(StartMisfit.Frames(fitted, scales), window.End);
                (start, leastValue, previousValue) = (fitted, Math.Min(leastValue, value), value);
            }
        }
        catch (SimulationException)
        {
            // The work ran out, or the model is unstable, which the prediction itself will report.
        }

        return best;
    }

    /// <summary>Says where the state came from.</summary>
    public override string ToString() => Until is null
        ? "The initial state is the denoised first frame."
        : FormattableString.Invariant(
            $"The initial state is the denoised first frame, adjusted so that the model follows the data up to t = {Until:G6}.");

    private static IEnumerable<Axis> Windows(Axis time)
    {
        foreach (var parts in (int[])[16, 8, 5, 4, 3])
        {
            var intervals = (time.Count - 1) / parts;
            var stride = (intervals + MostIntervals - 1) / MostIntervals;
            if (intervals >= FewestIntervals)
            {
                yield return new("t", time.Start, stride * time.Step, (intervals / stride) + 1);
            }
        }
    }

    /// <summary>Follows a descent until it stalls. Far above the least misfit seen, as in chaos, it is given more patience.</summary>
    private static (double[] Point, double Value) Converge(
        IEnumerable<(double[] Point, double Value)> descent, double goodEnough, double leastValue)
    {
        List<(double[] Point, double Value)> path = [];
        foreach (var (point, value) in descent.Take(MostIterations + 1))
        {
            path.Add((point, value));
            var (patience, progress) = value > 2 * leastValue ? (6, 0.97) : (2, 0.95);
            if (value < goodEnough || !double.IsFinite(value) || (path.Count > patience && value > progress * path[^(patience + 1)].Value))
            {
                break;
            }
        }

        return path[^1];
    }

    /// <summary>The typical spread of a variable over the first third of the data.</summary>
    private static double Scale(Profile recorded, Axis time) =>
        Enumerable.Range(0, 8).Average(i => NoiseEstimate.Spread(recorded.At(time.Start + (i * time.Length / 21))));
}
