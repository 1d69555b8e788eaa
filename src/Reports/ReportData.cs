namespace GpIdent.Reports;

/// <summary>The fields that a report shows beside a result.</summary>
/// <param name="Recorded">The data from which the result was identified.</param>
public sealed record ReportData(Trajectory Recorded)
{
    /// <summary>What to call the data, such as its file's name.</summary>
    public string? Name { get; init; }

    /// <summary>The fields without their noise, on the data's grid.</summary>
    public Trajectory? Denoised { get; init; }

    /// <summary>The identified equation's solution, on the data's grid. It may stop at an earlier time.</summary>
    public Trajectory? Simulated { get; init; }

    /// <summary>Why there is no simulation, or why it stops early.</summary>
    public string? SimulationProblem { get; init; }

    /// <summary>Doubts about the simulation.</summary>
    public IReadOnlyList<Warning> SimulationWarnings { get; init; } = [];

    /// <summary>Sentences on what the simulation took from the data.</summary>
    public IReadOnlyList<string> SimulationNotes { get; init; } = [];
}
