namespace GpIdent.Support;

/// <summary>A joint fit built by hand, with the observations that it accounts for.</summary>
public sealed record SampleFit(Identification Result, Observations Observations)
{
    /// <summary>The standard deviation of the noise in every sample.</summary>
    public const double Noise = 0.02;

    /// <summary>The reconstructed fields.</summary>
    public Trajectory Fitted => Result.Reconstruction!.Trajectory;

    /// <summary>A wave that enters at x = 0 and obeys u_t = 0.1·u_xx, with a period of 1.</summary>
    public static double Wave(double[] at)
    {
        var wavenumber = Math.Sqrt(Math.PI / Samples.Diffusivity);
        var depth = wavenumber * at[0];
        return 10 + (Math.Exp(-depth) * Math.Cos((2 * Math.PI * at[^1]) - depth)) + (at.Length > 2 ? at[1] / 2 : 0);
    }

    /// <summary>All combinations of some levels per axis.</summary>
    public static IEnumerable<double[]> Lattice(params double[][] levels) => levels.Aggregate(
        (IEnumerable<double[]>)[[]], (points, along) => points.SelectMany(_ => along, (point, next) => (double[])[.. point, next]));

    /// <summary>Evenly spaced levels from 0.</summary>
    public static double[] Levels(int count, double last) => Axis.Between("x", 0, last, count).Coordinates();

    /// <summary><see cref="Wave"/> measured at some points, by sensors whose offset is a function of x.</summary>
    public static SampleFit Of(IEnumerable<double[]> points, Func<double, double>? offset = null, string fields = "u")
    {
        var (all, random) = (points.ToArray(), new Random(1));
        string[] axes = all[0].Length == 2 ? ["x", "t"] : ["x", "y", "t"];
        var law = Array.ConvertAll(all, Wave);
        var errors = Array.ConvertAll(all, point => offset?.Invoke(point[0]) ?? 0);
        ReadOnlyMemory<double>[] coordinates = [.. axes.Select((_, axis) => Array.ConvertAll(all, point => point[axis]))];
        double[] Measure() => [.. law.Zip(errors, (value, error) => value + error + (Noise * Math.Sqrt(12) * (random.NextDouble() - 0.5)))];
        string[] names = [.. fields.Select(name => name.ToString())];
        var observations = Observations.AtPoints(axes, [.. names.Select(name => new ObservedField(name, coordinates, Measure()))]);

        var grid = new Grid(observations.Axes.Select(axis =>
            Axis.Between(axis.Name, axis.Start, axis.End, axis.IsTime ? 121 : 41, Boundary.Open)));
        SensorError[] sensors = offset is null
            ? []
            : [.. observations.Fields[0].Sensors().Select(sensor => all[sensor[0]])
                .Select(at => new SensorError(at[..^1], offset(at[0]), 0))];
        var template = SampleResults.Joint();
        Equation EquationOf(string name) => template.Equations[0] with
        {
            LeftSide = new Factor(name, "t"),
            Terms = [SampleResults.Constant(grid, $"{name}_xx", Samples.Diffusivity, 0.001)],
        };
        var result = template with
        {
            Grid = grid,
            Equations = [.. names.Select(EquationOf)],
            Noise = [.. names.Select(name => new FieldNoise(name, Noise, "white") { Sensors = sensors })],
            Reconstruction = new(
                new Trajectory(grid, names.Select(name => new Field(name, Samples.Evaluate(grid, Wave)))),
                [.. names.Select(_ => new FittedReadings(law, errors))]),
        };
        return new(result, observations);
    }
}
