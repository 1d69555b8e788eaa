namespace GpIdent.Support;

/// <summary>Fields whose equations are known in closed form.</summary>
public static class Samples
{
    /// <summary>The diffusivity of <see cref="Heat(double, double)"/>.</summary>
    public const double Diffusivity = 0.1;

    /// <summary>Three decaying modes that obey u_t = 0.1·u_xx.</summary>
    public static double Heat(double x, double t) =>
        Enumerable.Range(1, 3).Sum(k => Math.Exp(-Diffusivity * k * k * t) * Math.Sin((k * x) + k) / k);

    /// <summary>Periodic x in [0, 2π) and t in [0, <paramref name="until"/>].</summary>
    public static Grid Ring(int points = 128, int times = 101, double until = 2, Boundary boundary = Boundary.Periodic) =>
        new(new Axis("x", 0, 2 * Math.PI / points, points, boundary), Axis.Between("t", 0, until, times));

    /// <summary>The field u of <see cref="Heat(double, double)"/> on a grid, by default <see cref="Ring"/>.</summary>
    public static Trajectory Heat(Grid? grid = null) => Of(grid ?? Ring(), at => Heat(at[0], at[1]));

    /// <summary>A trajectory with the one field u.</summary>
    public static Trajectory Of(Grid grid, Func<double[], double> function) => new(grid, new Field("u", Evaluate(grid, function)));

    /// <summary>A function of the coordinates at every point of a grid.</summary>
    public static double[] Evaluate(Grid grid, Func<double[], double> function)
    {
        var (values, at) = (new double[grid.PointCount], new double[grid.Rank]);
        for (var point = 0; point < values.Length; point++)
        {
            for (var axis = 0; axis < grid.Rank; axis++)
            {
                at[axis] = grid.Axes[axis][point / grid.Stride(axis) % grid.Axes[axis].Count];
            }

            values[point] = function(at);
        }

        return values;
    }
}
