namespace GpIdent;

/// <summary>What a run found, and how.</summary>
/// <param name="Grid">The grid of the data, with each boundary settled.</param>
/// <param name="Equations">An equation for each field that is not an input, in the order of the fields.</param>
public sealed record Identification(Grid Grid, IReadOnlyList<Equation> Equations)
{
    /// <summary>Doubts about the result.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>What the run worked out for itself.</summary>
    public IReadOnlyList<Choice> Choices { get; init; } = [];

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
