using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// The mean squared distance between a simulation and the data over some frames, as a function of the initial state.
/// The state is flat, with each variable divided by its scale. The gradient comes from one run of the adjoint equations, backwards in time.
/// </summary>
internal sealed class StartMisfit
{
    private readonly Discretisation space;
    private readonly IReadOnlyList<Profile> recorded;
    private readonly double[] scales;
    private readonly Axis window;
    private readonly Evolution evolution;
    private readonly CancellationToken cancellation;
    private readonly double[][] sensitivities;
    private readonly double[]?[] residuals;
    private readonly int points;

    public StartMisfit(Discretisation space, IReadOnlyList<Profile> recorded, double[] scales, Axis window, Evolution evolution,
        CancellationToken cancellation)
    {
        (this.space, this.recorded, this.scales, this.window) = (space, recorded, scales, window);
        (this.evolution, this.cancellation, points) = (evolution, cancellation, space.Dynamics.Space.PointCount);
        sensitivities = [.. space.Dynamics.Sensitivities.Select(_ => new double[points * window.Count])];
        residuals = [.. space.Dynamics.Variables.Select(variable => variable.Order == 0 ? new double[points * window.Count] : null)];
    }

    /// <summary>A frame for each variable, in the data's units.</summary>
    public static double[][] Frames(double[] start, double[] scales) =>
        [.. start.Chunk(start.Length / scales.Length).Zip(scales, (frame, scale) => Array.ConvertAll(frame, value => value * scale))];

    /// <summary>Half the mean square, summed over the fields. Infinite if the simulation blows up.</summary>
    public double Value(double[] start)
    {
        var (frame, squares) = (new double[points], 0.0);
        try
        {
            foreach (var (index, state) in evolution.States(space, Frames(start, scales), window, cancellation).Index())
            {
                var backwards = window.Count - 1 - index;
                space.Begin(window[index], state, 0);
                foreach (var (sensitivity, history) in space.Dynamics.Sensitivities.Zip(sensitivities))
                {
                    // Integration by parts turns the sign of odd derivatives.
                    Vectors.Scale(sensitivity.Values, sensitivity.Partial.Order % 2 == 0 ? 1 : -1);
                    Resampling.SetFrame(history, backwards, sensitivity.Values);
                }

                for (var variable = 0; variable < scales.Length; variable++)
                {
                    if (residuals[variable] is { } history)
                    {
                        space.Decode(space.Part(state, variable), frame);
                        Vectors.AddScaled(recorded[variable].At(window[index]), -1, frame);
                        Vectors.Scale(frame, 1 / scales[variable]);
                        squares += (index == 0 || backwards == 0 ? 0.5 : 1) * Vectors.Dot(frame, frame);
                        Vectors.Scale(frame, 1 / (scales[variable] * window.Length));
                        Resampling.SetFrame(history, backwards, frame);
                    }
                }
            }
        }
        catch (SimulationException failure) when (failure.Failure != SimulationFailure.TooMuchWork)
        {
            return double.PositiveInfinity;
        }

        return squares / (2.0 * points * (window.Count - 1));
    }

    /// <summary>The gradient at the state last given to <see cref="Value"/>, times the number of points.</summary>
    public double[] Gradient(Evolution backwards)
    {
        var (grid, time) = (space.Dynamics.Space, new Axis("t", 0, window.Step, window.Count));
        Law[] laws = [.. scales.Select((_, variable) => new Law(Multiplier(variable, "t"), [.. AdjointTerms(variable, time)]))];
        Ends[][] zeros = [.. space.Conditions.Select(ofVariable => Array.ConvertAll(ofVariable, ends => ends.With(Profile.Of(0))))];
        var adjoint = Discretisation.Of(new(grid, laws) { DifferentiatesProducts = true }, zeros);
        var end = backwards.States(adjoint, [.. scales.Select(_ => new double[points])], time, cancellation).Last();
        var gradient = new double[scales.Length * points];
        for (var variable = 0; variable < scales.Length; variable++)
        {
            var part = gradient.AsSpan(variable * points, points);
            adjoint.Decode(adjoint.Part(end, variable), part);
            for (var point = 0; point < points; point++)
            {
                part[point] *= space.IsFree(point) ? scales[variable] : 0;
            }
        }

        return gradient;
    }

    /// <summary>The adjoint's fields need distinct names of letters, and nothing more.</summary>
    private static Factor Multiplier(int variable, string derivative) => new(new string('m', variable + 1), derivative);

    private IEnumerable<(Term, Profile)> AdjointTerms(int variable, Axis time)
    {
        foreach (var (sensitivity, history) in space.Dynamics.Sensitivities.Zip(sensitivities)
            .Where(pair => pair.First.Partial.Variable == variable))
        {
            yield return (
                new(Multiplier(sensitivity.Target, sensitivity.Partial.Factor.Derivative.TrimEnd('t'))), new SampledProfile(history, time));
        }

        if (residuals[variable] is { } residual)
        {
            yield return (Term.One, new SampledProfile(residual, time));
        }
    }
}
