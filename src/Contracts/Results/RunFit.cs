namespace GpIdent;

/// <summary>One of several recordings that share a result's equations, and how well it obeys them.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Grid">Its own grid, with each boundary settled.</param>
/// <param name="Residual">The largest share of a left side's square that the shared equations leave in this run.</param>
/// <param name="Agrees">False if the warning <c>run-disagrees</c> names it.</param>
public sealed record RunFit(string Name, Grid Grid, double Residual, bool Agrees)
{
    /// <summary>Its periodic axes whose last point repeats the first.</summary>
    public IReadOnlyList<string> RepeatedEnds { get; init; } = [];

    /// <summary>What was learnt about its noise.</summary>
    public IReadOnlyList<FieldNoise> Noise { get; init; } = [];

    /// <summary>What was worked out for it, and not alike for all runs.</summary>
    public IReadOnlyList<Choice> Choices { get; init; } = [];
}
