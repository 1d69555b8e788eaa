using System.Collections.Concurrent;

namespace GpIdent.Plugins.Joint;

/// <summary>A function of space and time that a coefficient is built from. Caches key on the instance.</summary>
/// <param name="evaluate">Gives its values at some points, from their coordinates along each axis.</param>
internal sealed class Shape(Func<double[][], double[]> evaluate)
{
    private const double Reach = 1e-4;

    private ConcurrentDictionary<int, Shape>? slopes;

    public double[] At(double[][] points) => evaluate(points);

    /// <summary>The derivative along an axis that is so long in the data's units. It is one-sided at the ends.</summary>
    public Shape Slope(int axis, double length) => LazyInitializer.EnsureInitialized(ref slopes).GetOrAdd(axis, _ => new(points =>
    {
        double[][] Moved(double by) =>
            [.. points.Select(
                (along, at) => at == axis ? Array.ConvertAll(along, z => Math.Clamp(z + by, Math.Min(z, 0), Math.Max(z, 1))) : along)];
        var (ahead, behind) = (Moved(Reach), Moved(-Reach));
        return [.. At(ahead).Zip(At(behind))
            .Select((pair, at) => (pair.First - pair.Second) / (length * (ahead[axis][at] - behind[axis][at])))];
    }));

    /// <summary>A weighted sum of shapes.</summary>
    public static Shape Sum(Shape[] shapes, double[] weights) => new(points =>
    {
        var sum = new double[points[0].Length];
        for (var i = 0; i < shapes.Length; i++)
        {
            Vectors.AddScaled(shapes[i].At(points), weights[i], sum);
        }

        return sum;
    });

    public Shape Times(Shape other) => new(points =>
    {
        var product = At(points);
        Vectors.Multiply(product, other.At(points), product);
        return product;
    });
}
