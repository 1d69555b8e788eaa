using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>Measures how much of a frame lies in waves of two or three grid steps, which no discretisation gets right.</summary>
internal static class Roughness
{
    /// <summary>The share of a frame's spread above which the grid no longer resolves it.</summary>
    public const double Notable = 2e-3;

    private const int Order = 8;

    /// <summary>The root mean square of those waves along the roughest axis.</summary>
    public static double Of(SpaceGrid space, ReadOnlySpan<double> frame)
    {
        var taps = NoiseEstimate.Difference(Order);
        Vectors.Scale(taps, 1 / taps.Sum(Math.Abs));
        double worst = 0;
        for (var axis = 0; axis < space.Axes.Length; axis++)
        {
            var (stride, count) = (space.Stride(axis), space.Shape[axis]);
            if (count < 2 * Order)
            {
                continue;
            }

            var (differences, squares) = (new double[(count - Order) * stride], 0.0);
            for (var block = 0; block < frame.Length; block += count * stride)
            {
                Array.Clear(differences);
                Stencil.Add(taps, frame[block..], stride, differences);
                squares += Vectors.Dot(differences, differences);
            }

            worst = Math.Max(worst, Math.Sqrt(squares / frame.Length));
        }

        return worst;
    }
}
