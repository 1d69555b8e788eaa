using System.Globalization;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>All that decides a run's answer. Names are not part of it, so renaming a problem or a pipeline reruns nothing.</summary>
internal sealed record RunJob
{
    public required DataSource Source { get; init; }

    public required string DataFingerprint { get; init; }

    /// <summary>The resolved configuration, as JSON.</summary>
    public required string Configuration { get; init; }

    public required string PluginFingerprint { get; init; }

    /// <summary>Whether the pipeline is told a simulated problem's boundaries, or must detect them.</summary>
    public required bool StatesBoundaries { get; init; }

    public required NoiseSetting Noise { get; init; }

    public Sampling? Sampling { get; init; }

    public required int Seed { get; init; }

    /// <summary>Whether the equations found are simulated, for the trajectory error.</summary>
    public required bool Predicts { get; init; }

    /// <summary>The name of the run's record.</summary>
    public string Key() => Digest.Of(
        Digest.Release,
        DataFingerprint,
        Configuration,
        PluginFingerprint,
        string.Create(CultureInfo.InvariantCulture, $"{StatesBoundaries} {Noise} {Seed} {Predicts}{Sampling}"));
}
