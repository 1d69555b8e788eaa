using System.Collections.ObjectModel;

namespace GpIdent.Simulation;

/// <summary>A model's own account of some data.</summary>
/// <param name="Trajectory">The simulated fields, on the data's points in space and with its time step. Every value is finite.</param>
/// <param name="Notes">Sentences on what was taken from the data, and on how the model was continued past them.</param>
public sealed record Prediction(Trajectory Trajectory, IReadOnlyList<string> Notes);

/// <summary>How far and how finely to predict.</summary>
public sealed record PredictionOptions
{
    /// <summary>The time to reach. The last frame is the first one at or after it. By default, the end of the data.</summary>
    public double? Until { get; init; }

    /// <summary>
    /// Whether to denoise the initial state further, by fitting the simulation to at most the first third of the data.
    /// That costs a few runs, and up to half of <see cref="WorkLimit"/> on top.
    /// </summary>
    public bool FitStart { get; init; } = true;

    /// <summary>
    /// The ends of some axes, as <c>--boundary</c> spells them: <c>fixed</c>, <c>fixed:VALUE</c> or <c>no-flux</c> for both, or two of
    /// these with a comma. They hold for all fields and from the first frame on. A forecast tells the other ends from the data.
    /// </summary>
    public IReadOnlyDictionary<string, string> Boundaries { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The error allowed in a time step, relative to the size of the fields.</summary>
    public double Tolerance { get; init; } = 1e-5;

    /// <summary>
    /// The most work to spend, in about the seconds that one core needs for it. Work is counted and not timed, so the outcome is the same
    /// on any machine. By default, five minutes, or more on a very large grid.
    /// </summary>
    public double? WorkLimit { get; init; }
}
