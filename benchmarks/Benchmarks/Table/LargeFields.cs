namespace GpIdent.Benchmarks;

/// <summary>A closed-form solution, which can be sampled on a grid of any size.</summary>
internal static class LargeFields
{
    private static readonly (int X, int Y)[] OnLine = [(1, 0), (2, 0), (3, 0), (5, 0), (6, 0), (8, 0)];
    private static readonly (int X, int Y)[] OnPlane = [(1, 0), (0, 1), (1, 2), (2, -1), (3, 1), (1, -3), (4, 2), (2, 4)];

    /// <summary>Waves that obey u_t = −u_x + (0.5 + 0.3t)·u_y + 0.08·u_xx + 0.05·u_yy, on one space axis or two.</summary>
    public static Trajectory Transport(int[] shape)
    {
        var space = shape[..^1].Select((points, axis) => new Axis(axis == 0 ? "x" : "y", 0, 2 * Math.PI / points, points));
        var grid = new Grid([.. space, Axis.Between("t", 0, 1.5, shape[^1])]);
        var (values, times, across) = (new double[grid.PointCount], grid.Time.Coordinates(), shape.Length == 2 ? 1 : shape[1]);
        foreach (var (p, q) in shape.Length == 2 ? OnLine : OnPlane)
        {
            double[] Part(Func<double, double> wave) => Array.ConvertAll(times, t =>
                Math.Exp(-((0.08 * p * p) + (0.05 * q * q)) * t) * wave((-p * t) + (q * ((0.5 * t) + (0.15 * t * t)))));
            var (cosines, sines) = (Part(Math.Cos), Part(Math.Sin));
            for (var line = 0; line < shape[0] * across; line++)
            {
                var (sin, cos) = Math.SinCos((p * grid.Axes[0][line / across]) + (q * grid.Axes[1][line % across]) + (p * p) + (2 * q * q));
                Vectors.AddScaled(cosines, cos, values.AsSpan(line * times.Length));
                Vectors.AddScaled(sines, -sin, values.AsSpan(line * times.Length));
            }
        }

        return new Trajectory(grid, new Field("u", values));
    }
}
