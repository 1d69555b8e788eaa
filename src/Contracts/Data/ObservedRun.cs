namespace GpIdent;

/// <summary>One of several recordings that obey the same equations.</summary>
/// <param name="Name">What messages and the report call it.</param>
/// <param name="Observations">What was measured. Runs have the same fields and axes, but may differ in grid, length and noise.</param>
public sealed record ObservedRun(string Name, Observations Observations);
