namespace GpIdent.Data;

/// <summary>Fills each missing value along the axis on which its gap is bridged best.</summary>
internal static class GapFiller
{
    /// <summary>Replaces the NaNs at the ascending indices <paramref name="missing"/>.</summary>
    /// <returns>
    /// The root mean square over the whole grid of the error to expect beyond the noise, which is infinite if some gap cannot be bridged,
    /// and the first of the points with the largest error.
    /// </returns>
    public static (double Error, int Worst) Fill(
        double[] values, int[] missing, Grid grid, double[][] positions, double noise, CancellationToken cancellation)
    {
        var (squares, worst, largest) = (0.0, missing[0], 0.0);
        var line = new double[grid.Shape().Max()];

        // Where whole missing lines cross, a later round builds on the earlier ones.
        for (var round = 0; round < grid.Rank && missing.Length > 0; round++)
        {
            var (errors, estimates) = (new double[missing.Length], new double[missing.Length]);
            Array.Fill(errors, double.PositiveInfinity);
            Array.Fill(estimates, double.NaN);
            for (var axis = grid.Rank - 1; axis >= 0; axis--)
            {
                var stride = grid.Stride(axis);
                var bridge = new GapBridge(values, positions[axis], stride);
                for (var first = 0; first < missing.Length; first++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (bridge.StartingAt(missing[first]) is not { } gap)
                    {
                        continue;
                    }

                    var (error, isFitted) = (bridge.ErrorIn(gap), false);
                    for (var (i, slot) = (0, first); i < gap.Length && double.IsFinite(error); i++)
                    {
                        var within = Math.Min(stride, missing.Length - slot - 1);
                        slot = i == 0 ? first : Array.BinarySearch(missing, slot + 1, within, missing[first] + (i * stride));
                        if (error < errors[slot])
                        {
                            if (!isFitted)
                            {
                                bridge.Fill(gap, line);
                                isFitted = true;
                            }

                            (errors[slot], estimates[slot]) = (error, line[i]);
                        }
                    }
                }
            }

            for (var slot = 0; slot < missing.Length; slot++)
            {
                if (double.IsFinite(estimates[slot]))
                {
                    // The trials' errors hold the noise of the hidden value and of its estimate, and scatter.
                    values[missing[slot]] = estimates[slot];
                    squares += Math.Max(0, errors[slot] - (3 * noise * noise));
                    (worst, largest) = errors[slot] > largest ? (missing[slot], errors[slot]) : (worst, largest);
                }
            }

            missing = Array.FindAll(missing, point => double.IsNaN(values[point]));
        }

        return missing.Length > 0 ? (double.PositiveInfinity, missing[0]) : (Math.Sqrt(squares / values.Length), worst);
    }
}
