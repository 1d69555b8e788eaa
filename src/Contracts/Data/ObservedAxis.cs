namespace GpIdent;

/// <summary>An axis of some observations, with the coordinates at which anything was measured.</summary>
/// <param name="Name">One of <c>x</c>, <c>y</c>, <c>z</c> and <c>t</c>.</param>
/// <param name="Levels">The distinct coordinates, ascending. They need not be evenly spaced.</param>
/// <param name="Boundary">What the user said about its ends.</param>
public sealed record ObservedAxis(string Name, ReadOnlyMemory<double> Levels, Boundary Boundary = Boundary.Unknown)
{
    /// <summary>The lowest coordinate.</summary>
    public double Start => Levels.Span[0];

    /// <summary>The highest coordinate.</summary>
    public double End => Levels.Span[^1];

    /// <summary>Whether this is the time axis.</summary>
    public bool IsTime => Name == "t";
}
