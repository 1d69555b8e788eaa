using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>The space axes of a grid. A frame is a flat, row-major array over them.</summary>
internal sealed class SpaceGrid
{
    /// <summary>The share of a step within which a coordinate is taken for 0.</summary>
    public const double Rounding = 1e-9;

    public SpaceGrid(IEnumerable<Axis> axes)
    {
        Axes = [.. axes.Where(axis => !axis.IsTime)];
        Shape = [.. Axes.Select(axis => axis.Count)];
        PointCount = Tensors.Size(Shape);
    }

    public Axis[] Axes { get; }

    public int[] Shape { get; }

    public int PointCount { get; }

    public int Stride(int axis) => Tensors.Size(Shape.AsSpan(axis + 1));

    /// <summary>The position of a point along an axis.</summary>
    public int IndexAlong(int axis, int point) => point / Stride(axis) % Shape[axis];

    /// <summary>One coordinate of every point.</summary>
    public double[] Coordinates(string name)
    {
        var axis = Array.FindIndex(Axes, candidate => candidate.Name == name);
        return Spread(axis, Axes[axis].Coordinates());
    }

    /// <summary>The same with an exact 0 where rounding has missed it, since a term takes its limit only at a radius of 0.</summary>
    public double[] TidyCoordinates(string name)
    {
        var axis = Array.FindIndex(Axes, candidate => candidate.Name == name);
        return Spread(axis, [.. Enumerable.Range(0, Shape[axis]).Select(index => Tidy(Axes[axis], index))]);
    }

    /// <summary>The frame of a function of one axis.</summary>
    public double[] Spread(int axis, double[] line)
    {
        var (frame, stride) = (new double[PointCount], Stride(axis));
        for (var point = 0; point < frame.Length; point++)
        {
            frame[point] = line[point / stride % line.Length];
        }

        return frame;
    }

    /// <summary>A point for a message, such as "x = 0.5, y = 2".</summary>
    public string Describe(int point) =>
        string.Join(", ", Axes.Select((axis, i) => FormattableString.Invariant($"{axis.Name} = {Tidy(axis, IndexAlong(i, point)):G4}")));

    private static double Tidy(Axis axis, int index) => Math.Abs(axis[index]) < Rounding * axis.Step ? 0 : axis[index];
}
