using System.Numerics;
using GpIdent.Numerics;

namespace GpIdent.Simulation.Tests;

public class FrameTransformTests
{
    private static readonly int[][] Shapes =
    [
        [1], [2], [3], [4], [6], [15], [47], [64], [86], [94], [100], [192], [231], [256], [2, 2], [5, 8], [12, 7], [53, 4], [3, 4, 5],
            [8, 2, 6],
    ];

    [TestCaseSource(nameof(Shapes))]
    public void The_fast_transform_equals_the_defining_sum_and_is_undone_by_its_inverse(int[] shape)
    {
        var (transform, frame) = (new FrameTransform(shape), new Random(1).Uniform(Tensors.Size(shape)));
        var (modes, restored) = (new Complex[transform.ModeCount], new double[frame.Length]);
        transform.Forward(frame, modes);
        for (var mode = 0; mode < modes.Length; mode++)
        {
            var sum = Complex.Zero;
            for (var point = 0; point < frame.Length; point++)
            {
                var turns = shape.Select((count, axis) =>
                    transform.Harmonic(mode, axis) * (point / Tensors.Size(shape.AsSpan(axis + 1)) % count) / (double)count);
                sum += Complex.FromPolarCoordinates(frame[point], -2 * Math.PI * turns.Sum());
            }

            Assert.That((modes[mode] - sum).Magnitude, Is.LessThan(1e-10), $"mode {mode}");
        }

        transform.Inverse(modes, restored);
        Seeded.AssertClose(restored, frame, 1e-13);
    }
}
