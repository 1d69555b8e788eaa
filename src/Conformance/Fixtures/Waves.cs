using System.Numerics;

namespace GpIdent.Conformance;

/// <summary>
/// Clean waves that drift and spread. Each field obeys f_t = Drift·f_x + Spread·f_xx, and every derivative is known exactly.
/// </summary>
internal static class Waves
{
    public const double Drift = -0.7;
    public const double Spread = 0.1;

    public static Grid Ring { get; } = new(Periodic("x", 96), Axis.Between("t", 0, 1, 48));

    public static Grid Segment { get; } = new(Axis.Between("x", 0.5, 5, 80, Boundary.Open), Axis.Between("t", 0, 1, 48));

    public static Grid Torus { get; } = new(Periodic("x", 96), Periodic("y", 12), Axis.Between("t", 0, 0.6, 32));

    public static Trajectory On(Grid grid, params string[] fields) =>
        new(grid, fields.Select(field => new Field(field, Exact(grid, new Factor(field)))));

    public static double[] Exact(Grid grid, Factor factor)
    {
        var orders = grid.Axes.Select(factor.OrderAlong).ToArray();
        var (values, shift) = (new double[grid.PointCount], factor.Field[0] - 'u');
        for (var k = 1; k <= 2; k++)
        {
            // Each mode is a product of one exponential per axis.
            Complex[] rates = [.. grid.Axes.Select(axis => axis.Name switch
            {
                "x" => new Complex(0, k),
                "t" => new Complex(-Spread * k * k, Drift * k),
                _ => Complex.Zero,
            })];
            Complex[] mode = [Complex.FromPolarCoordinates(1.0 / k, k + shift)];
            foreach (var (axis, rate, order) in grid.Axes.Zip(rates, orders))
            {
                var gain = order == 0 ? 1 : Complex.Pow(rate, order);
                var along = Array.ConvertAll(axis.Coordinates(), at => gain * Complex.Exp(rate * at));
                mode = [.. mode.SelectMany(_ => along, (outer, inner) => outer * inner)];
            }

            for (var point = 0; point < values.Length; point++)
            {
                values[point] += mode[point].Imaginary;
            }
        }

        return values;
    }

    public static double[] Evaluate(Grid grid, Func<double[], double> function) =>
    [
        .. Enumerable.Range(0, grid.PointCount)
            .Select(point => function([.. grid.Axes.Select((axis, at) => axis[point / grid.Stride(at) % axis.Count])])),
    ];

    public static double[] NumbersOf(Trajectory trajectory) => [.. trajectory.Fields.SelectMany(field => field.Values.ToArray())];

    private static Axis Periodic(string name, int count) => new(name, 0, 2 * Math.PI / count, count, Boundary.Periodic);
}
