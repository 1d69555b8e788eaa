namespace GpIdent.Support;

/// <summary>Gaussian noise of a known size, for tests below the simulation's own generator.</summary>
public static class Noisy
{
    /// <summary>The trajectory with noise of an absolute standard deviation on every field.</summary>
    public static Trajectory WithNoise(this Trajectory clean, double deviation, int seed = 0)
    {
        var random = new Random(seed);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
        return new(clean.Grid, clean.Fields.Select(field =>
            field with { Values = Array.ConvertAll(field.Values.ToArray(), value => value + (deviation * Normal())) }));
    }
}
