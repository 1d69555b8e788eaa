namespace GpIdent;

/// <summary>What is known about the two ends of an axis.</summary>
public enum Boundary
{
    /// <summary>Not stated. The host settles it from the data, so a plugin never meets this value.</summary>
    Unknown,

    /// <summary>The data stop at the ends, and nothing is assumed beyond them.</summary>
    Open,

    /// <summary>The point after the last one is the first one.</summary>
    Periodic,
}

/// <summary>Evenly spaced, ascending coordinates along <c>x</c>, <c>y</c>, <c>z</c> or <c>t</c>.</summary>
public sealed record Axis
{
    /// <summary>Creates an axis from its first coordinate and its step.</summary>
    /// <exception cref="InputException">The name, step or count cannot describe an axis.</exception>
    public Axis(string name, double start, double step, int count, Boundary boundary = Boundary.Unknown)
    {
        if (name is not ("x" or "y" or "z" or "t"))
        {
            throw new InputException($"No axis can be called \"{name}\". Use x, y, z or t.");
        }

        if (count < 1 || !double.IsFinite(start) || !double.IsFinite(step) || step <= 0)
        {
            throw new InputException(FormattableString.Invariant(
                $"Axis {name} has start {start}, step {step} and {count} points. Give it finite, ascending coordinates."));
        }

        (Name, Start, Step, Count) = (name, start, step, count);
        Boundary = name == "t" ? Boundary.Open : boundary;
    }

    /// <summary>One of <c>x</c>, <c>y</c>, <c>z</c> and <c>t</c>.</summary>
    public string Name { get; }

    /// <summary>The first coordinate.</summary>
    public double Start { get; }

    /// <summary>The distance between neighbouring points.</summary>
    public double Step { get; }

    /// <summary>The number of points.</summary>
    public int Count { get; }

    /// <summary>What holds at the ends. Time is always open.</summary>
    public Boundary Boundary { get; }

    /// <summary>The last coordinate.</summary>
    public double End => this[Count - 1];

    /// <summary>Whether the axis wraps around.</summary>
    public bool IsPeriodic => Boundary == Boundary.Periodic;

    /// <summary>Whether this is the time axis.</summary>
    public bool IsTime => Name == "t";

    /// <summary>The period of a periodic axis; otherwise the distance from the first point to the last.</summary>
    public double Length => Step * (IsPeriodic ? Count : Count - 1);

    /// <summary>The coordinate of a point.</summary>
    public double this[int index] => Start + (index * Step);

    /// <summary>Creates an axis from its first and last coordinates, both included.</summary>
    public static Axis Between(string name, double first, double last, int count, Boundary boundary = Boundary.Unknown) =>
        new(name, first, (last - first) / (count - 1), count, boundary);

    /// <summary>The same points with another boundary.</summary>
    public Axis WithBoundary(Boundary boundary) => new(Name, Start, Step, Count, boundary);

    /// <summary>All coordinates, in a new array.</summary>
    public double[] Coordinates()
    {
        var coordinates = new double[Count];
        for (var i = 0; i < Count; i++)
        {
            coordinates[i] = this[i];
        }

        return coordinates;
    }
}
