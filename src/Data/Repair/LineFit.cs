namespace GpIdent.Data;

/// <summary>The even axis whose largest offset from some coordinates is least. For rounding and jitter this beats least squares.</summary>
/// <param name="Indices">The index of each coordinate on the axis.</param>
/// <param name="Start">The axis' first point.</param>
/// <param name="Step">The axis' step.</param>
/// <param name="Offset">The largest distance of a coordinate from its point.</param>
internal sealed record LineFit(int[] Indices, double Start, double Step, double Offset)
{
    public static LineFit Of(int[] indices, double[] sorted)
    {
        var mean = (sorted[^1] - sorted[0]) / indices[^1];
        var (best, low, high) = (With(mean, out var tilt), mean / 2, mean * 2);
        for (var (halving, step) = (0, mean); halving < 60 && best.Offset > 1e-9 * mean; halving++)
        {
            (low, high) = tilt > 0 ? (step, high) : (low, step);
            step = (low + high) / 2;
            var next = With(step, out tilt);
            best = next.Offset < best.Offset ? next : best;
        }

        return best;

        // The offset is convex in the step, and falls with it while the highest residual lies after the lowest.
        LineFit With(double step, out int tilt)
        {
            var (lowest, highest, lowestAt, highestAt) = (0.0, 0.0, 0, 0);
            for (var i = 1; i < sorted.Length; i++)
            {
                var residual = sorted[i] - sorted[0] - (indices[i] * step);
                (lowest, lowestAt) = residual < lowest ? (residual, i) : (lowest, lowestAt);
                (highest, highestAt) = residual > highest ? (residual, i) : (highest, highestAt);
            }

            tilt = highestAt - lowestAt;
            return new(indices, sorted[0] + ((lowest + highest) / 2), step, (highest - lowest) / 2);
        }
    }
}
