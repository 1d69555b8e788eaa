namespace GpIdent.Benchmarks;

/// <summary>Closed-form solutions, which can be sampled on a grid of any size.</summary>
internal static class LargeFields
{
    /// <summary>u_t = −u·u_x + 0.1·u_xx, by the Cole-Hopf transform of three decaying waves.</summary>
    public static Trajectory Burgers(int[] shape)
    {
        const double Viscosity = 0.1;
        var grid = new Grid(Ring("x", shape[0]), Axis.Between("t", 0, 2, shape[1]));
        var (values, waves) = (new double[grid.PointCount], new[] { 1, 2, 4 });
        var decays = Array.ConvertAll(waves, k => Array.ConvertAll(grid.Time.Coordinates(), t => 0.4 * Math.Exp(-Viscosity * k * k * t)));
        for (var i = 0; i < shape[0]; i++)
        {
            var phases = Array.ConvertAll(waves, k => Math.SinCos((k * grid.Axes[0][i]) + (k * k)));
            for (var n = 0; n < shape[1]; n++)
            {
                double heat = 1.3, slope = 0;
                for (var wave = 0; wave < waves.Length; wave++)
                {
                    heat += decays[wave][n] * phases[wave].Cos;
                    slope -= decays[wave][n] * waves[wave] * phases[wave].Sin;
                }

                values[(i * shape[1]) + n] = -2 * Viscosity * slope / heat;
            }
        }

        return new Trajectory(grid, new Field("u", values));
    }

    /// <summary>u_t = −u_x + (0.5 + 0.3t)·u_y + 0.08·u_xx + 0.05·u_yy, as a sum of waves.</summary>
    public static Trajectory Transport(int[] shape)
    {
        var grid = new Grid(Ring("x", shape[0]), Ring("y", shape[1]), Axis.Between("t", 0, 1.5, shape[2]));
        var (values, times) = (new double[grid.PointCount], grid.Time.Coordinates());
        foreach (var (p, q) in new[] { (1, 0), (0, 1), (1, 2), (2, -1), (3, 1), (1, -3), (4, 2), (2, 4) })
        {
            double[] Part(Func<double, double> wave) => Array.ConvertAll(times, t =>
                Math.Exp(-((0.08 * p * p) + (0.05 * q * q)) * t) * wave((-p * t) + (q * ((0.5 * t) + (0.15 * t * t)))));
            var (cosines, sines) = (Part(Math.Cos), Part(Math.Sin));
            for (var line = 0; line < shape[0] * shape[1]; line++)
            {
                var (sin, cos) = Math.SinCos((p * grid.Axes[0][line / shape[1]]) + (q * grid.Axes[1][line % shape[1]]) + p + (2 * q * q));
                Vectors.AddScaled(cosines, cos, values.AsSpan(line * times.Length));
                Vectors.AddScaled(sines, -sin, values.AsSpan(line * times.Length));
            }
        }

        return new Trajectory(grid, new Field("u", values));
    }

    private static Axis Ring(string name, int points) => new(name, 0, 2 * Math.PI / points, points);
}
