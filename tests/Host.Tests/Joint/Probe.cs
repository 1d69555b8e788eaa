namespace GpIdent.Host.Tests;

/// <summary>Measures fields that are known exactly, as instruments do.</summary>
internal static class Probe
{
    public const double Diffusivity = 0.05;

    public static readonly double[] Positions = [0, 0.11, 0.3, 0.41, 0.6, 0.69, 0.88, 1];

    /// <summary>The sensors' offsets, in units of their size. The outer two have none, since no data could show it.</summary>
    public static readonly double[] Offsets = [0, 1.3, -0.9, 0.4, -1.5, 1.1, -0.6, 0];

    /// <summary>Two thermal waves that enter at x = 0. Their spread is about 1.</summary>
    public static double Waves(double x, double t) => new[] { (Decay: 1.7, Size: 2.4), (Decay: 4.1, Size: 1.5) }.Sum(wave =>
        wave.Size * Math.Exp(-wave.Decay * x) * Math.Cos((2 * Diffusivity * wave.Decay * wave.Decay * t) - (wave.Decay * x) + wave.Size));

    /// <summary>A rod between two baths, whose short modes die within the first few frames of 6 units of time.</summary>
    public static double Quench(double x, double t) =>
        Enumerable.Range(1, 4).Sum(mode => 3 * Math.Exp(-Diffusivity * Math.Pow(mode * Math.PI, 2) * t) * double.SinPi(mode * x) / mode);

    public static double[] Even(int count, double end) => Axis.Between("t", 0, end, count).Coordinates().ToArray();

    /// <summary>The eight sensors' readings, with noise of 0.01.</summary>
    public static Observations Sensors(Func<double, double, double> field, double[] times, double offsets = 0.05) => Lattice(
        [Positions, times], 0.01, ("u", point => field(point[0], point[1]) + (offsets * Offsets[Array.IndexOf(Positions, point[0])])));

    /// <summary>Noisy values at all combinations of some coordinates. NaN means not measured.</summary>
    public static Observations Lattice(double[][] levels, double noise, params (string Name, Func<double[], double> Value)[] fields)
    {
        var points = levels.Aggregate(
            (IEnumerable<double[]>)[[]], (before, along) => before.SelectMany(point => along.Select(z => (double[])[.. point, z])));
        var random = new Random(1);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
        return Observations.OnLattice(
            [.. levels.Select(
                (along, axis) => new ObservedAxis(axis == levels.Length - 1 ? "t" : $"{"xy"[axis]}", along, Boundary.Unknown))],
            [.. fields.Select(field => new Field(field.Name, points.Select(point => field.Value(point) + (noise * Normal())).ToArray()))]);
    }

    public static Identification Identify(this Observations data, params string[] settings) =>
        new Identifier().IdentifyFrom(data, PipelineConfiguration.Default.With(settings));

    /// <summary>Asserts that an equation has just some terms, each constant and within a percentage of its value.</summary>
    public static void MustBe(this Equation equation, double percent, params (string Term, double Value)[] terms)
    {
        Assert.That(equation.Names(), Is.EquivalentTo(terms.Select(term => term.Term)));
        Assert.That(equation.Terms.Where(term => !term.Coefficient.IsConstant), Is.Empty);
        Array.ForEach(terms, term => Assert.That(equation.Constant(term.Term), Is.EqualTo(term.Value).Within(percent).Percent));
    }
}
