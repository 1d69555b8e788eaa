namespace GpIdent.Simulation;

/// <summary>The polynomial through values at 0, 1, 2..., which gives both interpolation and finite differences.</summary>
internal static class Lagrange
{
    /// <summary>Writes the weight of each value in a derivative of the polynomial at some position.</summary>
    public static void Weights(double position, int order, Span<double> weights)
    {
        Span<double> derivatives = stackalloc double[order + 1];
        for (var node = 0; node < weights.Length; node++)
        {
            derivatives.Clear();
            derivatives[0] = 1;
            for (var other = 0; other < weights.Length; other++)
            {
                for (var k = order; k >= 0 && other != node; k--)
                {
                    derivatives[k] = ((derivatives[k] * (position - other)) + (k > 0 ? k * derivatives[k - 1] : 0)) / (node - other);
                }
            }

            weights[node] = derivatives[order];
        }
    }

    /// <summary>The first of the <paramref name="width"/> points nearest to a position, among <paramref name="count"/>.</summary>
    public static int FirstNode(double position, int width, int count) =>
        Math.Clamp((int)Math.Floor(position) - (width / 2) + 1, 0, count - width);
}
