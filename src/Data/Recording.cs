namespace GpIdent.Data;

/// <summary>Data on a full, even grid, and how they got there.</summary>
/// <param name="Trajectory">The fields. A boundary is <see cref="Boundary.Unknown"/> unless the options stated it.</param>
public sealed record Recording(Trajectory Trajectory)
{
    /// <summary>What was wrong with the data and how it was mended.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>What was worked out from the file, such as the order of its axes.</summary>
    public IReadOnlyList<Choice> Choices { get; init; } = [];
}
