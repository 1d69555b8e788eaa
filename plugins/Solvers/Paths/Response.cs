namespace GpIdent.Plugins.Solvers;

/// <summary>What a path needs of the left-hand side, in the data's units.</summary>
/// <param name="Moments">Its products with each group's columns.</param>
/// <param name="SliceEnergies">Its squared length in each slice.</param>
internal sealed record Response(IReadOnlyList<double[]> Moments, double[] SliceEnergies)
{
    // Far below any real variation, but enough to keep a slice that holds only rounding errors from being blown up.
    public const double FaintestSlice = 1e-12;

    private const int RowsPerRead = 1 << 16;

    public double Energy { get; } = SliceEnergies.Sum();

    public static Response Of(NormalEquations equations, RunContext context)
    {
        double[][] moments = [.. Enumerable.Range(0, equations.GroupCount).Select(equations.Moment)];
        if (equations.SliceCount == 1)
        {
            return new(moments, [equations.Energy]);
        }

        var (energies, starts) = (new double[equations.SliceCount], SliceStarts(equations));
        var buffer = new double[Math.Min(RowsPerRead, equations.RowCount)];
        for (var (first, slice) = (0L, 0); first < equations.RowCount; first += buffer.Length)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var values = buffer.AsSpan(0, (int)Math.Min(buffer.Length, equations.RowCount - first));
            equations.ReadRows(first, [], [], values);
            for (var row = first; row < first + values.Length;)
            {
                var part = values[(int)(row - first)..(int)Math.Min(values.Length, starts[slice + 1] - first)];
                energies[slice] += Vectors.Dot(part, part);
                row += part.Length;
                slice += row == starts[slice + 1] ? 1 : 0;
            }
        }

        return new(moments, energies);
    }

    /// <summary>The first row of each slice, then the number of rows. A slice may be empty.</summary>
    public static long[] SliceStarts(NormalEquations equations)
    {
        var starts = new long[equations.SliceCount + 1];
        starts[^1] = equations.RowCount;
        for (var slice = 1; slice < equations.SliceCount; slice++)
        {
            var (low, high) = (starts[slice - 1], equations.RowCount);
            while (low < high)
            {
                var middle = (low + high) / 2;
                (low, high) = equations.SliceOf(middle) < slice ? (middle + 1, high) : (low, middle);
            }

            starts[slice] = low;
        }

        return starts;
    }

    /// <summary>The factor that gives the whole response unit length.</summary>
    public double UnitFactor(int slice) => Energy > 0 ? 1 / Math.Sqrt(Energy) : 0;

    /// <summary>The factor that gives every slice the same length, so that each has an equal say in which terms stay.</summary>
    public double BalancedFactor(int slice) =>
        Energy > 0 ? 1 / Math.Sqrt(Math.Max(SliceEnergies[slice] * SliceEnergies.Length, FaintestSlice * Energy)) : 0;
}
