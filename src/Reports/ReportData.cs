namespace GpIdent.Reports;

/// <summary>The fields that a report shows beside a result.</summary>
/// <param name="Recorded">
/// The data from which the result was identified. Where they lie on no grid, give the trajectory of the result's
/// <see cref="Reconstruction"/>, which is never drawn as data, and set <see cref="Observations"/>.
/// </param>
public sealed record ReportData(Trajectory Recorded)
{
    /// <summary>What to call the data, such as its file's name.</summary>
    public string? Name { get; init; }

    /// <summary>What a joint fit was fitted to. By default, the values of <see cref="Recorded"/> that are not filled in.</summary>
    public Observations? Observations { get; init; }

    /// <summary>The fields without their noise, on the data's grid.</summary>
    public Trajectory? Denoised { get; init; }

    /// <summary>The identified equation's solution, on the data's grid. It may stop at an earlier time.</summary>
    public Trajectory? Simulated { get; init; }

    /// <summary>For a result of several runs, the fields of each, in the order of <see cref="Identification.Runs"/>.</summary>
    public IReadOnlyList<ReportData> Runs { get; init; } = [];

    /// <summary>Why there is no simulation, or why it stops early.</summary>
    public string? SimulationProblem { get; init; }

    /// <summary>Doubts about the simulation.</summary>
    public IReadOnlyList<Warning> SimulationWarnings { get; init; } = [];

    /// <summary>Sentences on what the simulation took from the data.</summary>
    public IReadOnlyList<string> SimulationNotes { get; init; } = [];
}
