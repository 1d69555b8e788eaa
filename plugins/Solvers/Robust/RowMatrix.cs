namespace GpIdent.Plugins.Solvers;

/// <summary>A system's response, folded back into the lines of the grid that it came from.</summary>
/// <param name="Values">The response, row after row.</param>
/// <param name="Lines">The rows that make each line. Lines may differ in length.</param>
internal sealed record RowMatrix(double[] Values, IndexRange[] Lines)
{
    private const int ShortestSide = 8;

    // Robust PCA costs the cube of the shorter side, so a larger matrix is cleaned in bands.
    private const int MostLines = 512;

    /// <summary>Takes each slice as a line. Without slices, finds the line length at which neighbouring lines are most alike.</summary>
    public static RowMatrix Arrange(double[] values, long[] sliceStarts)
    {
        if (sliceStarts.Length > 2)
        {
            var slices = sliceStarts.Zip(sliceStarts.Skip(1), (start, end) => new IndexRange((int)start, (int)(end - start)));
            return new(values, [.. slices.Where(slice => slice.Count > 0)]);
        }

        var lengths = Enumerable.Range(0, (values.Length / ShortestSide) + 1)
            .Where(length => length >= ShortestSide && values.Length % length == 0);
        var best = lengths.OrderBy(length => Roughness(values, length)).FirstOrDefault();
        return new(
            values, best == 0 ? [] : [.. Enumerable.Range(0, values.Length / best).Select(line => new IndexRange(line * best, best))]);
    }

    /// <summary>The sparse part of each value. It is 0 throughout where the matrix is too small to tell.</summary>
    public double[] SparseNoise(double weight, RunContext context)
    {
        var noise = new double[Values.Length];
        var width = Lines.Select(line => line.Count).DefaultIfEmpty().Max();
        if (Math.Min(Lines.Length, width) < ShortestSide)
        {
            return noise;
        }

        var bands = width <= MostLines ? 1 : (Lines.Length + MostLines - 1) / MostLines;
        foreach (var band in Lines.Chunk((Lines.Length + bands - 1) / bands))
        {
            var matrix = new double[band.Length * width];
            for (var line = 0; line < band.Length; line++)
            {
                Values.AsSpan(band[line].Start, band[line].Count).CopyTo(matrix.AsSpan(line * width));
            }

            // Near 1 over the root of the longer side, calling everything noise becomes the cheapest split.
            var sparse =
                RobustPca.SparsePart(matrix, band.Length, width, Math.Max(weight, 1.6 / Math.Sqrt(Math.Max(band.Length, width))), context);
            for (var line = 0; line < band.Length; line++)
            {
                sparse.AsSpan(line * width, band[line].Count).CopyTo(noise.AsSpan(band[line].Start));
            }
        }

        return noise;
    }

    private static double Roughness(double[] values, int lag)
    {
        double sum = 0;
        for (var i = lag; i < values.Length; i++)
        {
            sum += Math.Abs(values[i] - values[i - lag]);
        }

        return sum / (values.Length - lag);
    }
}
