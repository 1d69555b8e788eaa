namespace GpIdent.Plugins.Joint;

/// <summary>A function of space and time that a coefficient is built from. Caches key on the instance.</summary>
/// <param name="evaluate">Gives its values at some points, from their coordinates along each axis.</param>
internal sealed class Shape(Func<double[][], double[]> evaluate)
{
    public double[] At(double[][] points) => evaluate(points);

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
