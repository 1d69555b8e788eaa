namespace GpIdent;

/// <summary>A way from the data to their equations.</summary>
public enum Route
{
    /// <summary>The fields are differentiated on a full, even grid.</summary>
    Grid,

    /// <summary>The fields and their equations are fitted together, to the values that were measured.</summary>
    Joint,
}

/// <summary>What a run found, and how.</summary>
/// <param name="Grid">The grid of the data, or the one that a joint fit chose, with each boundary settled.</param>
/// <param name="Equations">An equation for each field that is not an input, in the order of the fields.</param>
public sealed record Identification(Grid Grid, IReadOnlyList<Equation> Equations)
{
    /// <summary>Doubts about the result.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>What the run worked out for itself.</summary>
    public IReadOnlyList<Choice> Choices { get; init; } = [];

    /// <summary>How the equations were found.</summary>
    public Route Route { get; init; }

    /// <summary>What the space axes measure.</summary>
    public Geometry Geometry { get; init; }

    /// <summary>What the run learnt about the errors in each field. Empty where the pipeline learns nothing.</summary>
    public IReadOnlyList<FieldNoise> Noise { get; init; } = [];

    /// <summary>
    /// The recordings that share the equations; empty if there is just one. <see cref="Grid"/> then covers them all, and its time
    /// runs from the start of each.
    /// </summary>
    public IReadOnlyList<RunFit> Runs { get; init; } = [];

    /// <summary>The fields that a joint fit found with the equations. It is not stored with a result.</summary>
    public Reconstruction? Reconstruction { get; init; }

    /// <summary>The resolved configuration as JSON, with every default filled in.</summary>
    public string Configuration { get; init; } = "{}";

    /// <summary>The fields that were known inputs.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>
    /// The periodic axes whose last point repeats the first, so that the period is one step less than <see cref="Axis.Length"/>.
    /// </summary>
    public IReadOnlyList<string> RepeatedEnds { get; init; } = [];

    /// <summary>The arguments of <c>gpident</c> that repeat the run. Empty for a run made through the library.</summary>
    public IReadOnlyList<string> Command { get; init; } = [];
}
