namespace GpIdent.Numerics;

/// <summary>A field's power spectrum, averaged over bands of frequency. White noise gives its variance in every cell.</summary>
/// <param name="Lengths">The points that were used along each axis.</param>
/// <param name="Bands">For each axis, the frequencies of each band, in half waves over that length.</param>
/// <param name="Powers">The mean power in each combination of bands, row-major.</param>
internal sealed record BandPowers(int[] Lengths, IndexRange[][] Bands, double[] Powers)
{
    // A taper of this power of a sine keeps a signal's power from leaking over the noise, however it ends.
    private const int TaperPower = 3;

    // Bands are narrower at low frequencies, where a long correlation shows.
    private const double Grading = 1.5;

    // By the grid's rank, from 2.
    private static readonly int[] LongestBlock = [192, 40, 16], MostBands = [12, 6, 4];

    /// <summary>The spectrum of the grid's middle. Frequencies in time are left out where offsets or gains would pass for noise.</summary>
    public static BandPowers Of(Grid grid, Field field, NoiseModel known)
    {
        var lengths = Array.ConvertAll(grid.Shape(), count => Math.Min(count, LongestBlock[grid.Rank - 2]));
        var (block, centre) = (Middle(grid, field, lengths), NoiseEstimate.Centre(field.Values.Span));
        var slowest = known.Offsets + known.Gains > 0 ? FirstClearFrequency(block, lengths[^1], known) : 0;
        var powers = Array.ConvertAll(block, value => value - centre);
        int[] shape = [.. lengths];
        for (var axis = 0; axis < shape.Length; axis++)
        {
            powers = Tensors.Along(Cosines(lengths[axis]).View, powers, shape, axis);
        }

        Vectors.Multiply(powers, powers, powers);
        IndexRange[][] bands =
            [.. lengths.Select((length, axis) => Split(axis == grid.Rank - 1 ? slowest : 0, length, MostBands[grid.Rank - 2]))];
        for (var axis = 0; axis < shape.Length; axis++)
        {
            var means = new double[bands[axis].Length * lengths[axis]];
            foreach (var (index, band) in bands[axis].Index())
            {
                means.AsSpan((index * lengths[axis]) + band.Start, band.Count).Fill(1.0 / band.Count);
            }

            powers = Tensors.Along(new(means, bands[axis].Length, lengths[axis]), powers, shape, axis);
        }

        return new(lengths, bands, powers);
    }

    /// <summary>For each cell, the product of one number per band of each axis.</summary>
    public double[] Outer(Func<int, IndexRange, double> factor)
    {
        double[] cells = [1];
        for (var axis = 0; axis < Bands.Length; axis++)
        {
            var (bands, longer) = (Bands[axis], new double[cells.Length * Bands[axis].Length]);
            for (var band = 0; band < bands.Length; band++)
            {
                var along = factor(axis, bands[band]);
                for (var cell = 0; cell < cells.Length; cell++)
                {
                    longer[(cell * bands.Length) + band] = cells[cell] * along;
                }
            }

            cells = longer;
        }

        return cells;
    }

    private static double[] Middle(Grid grid, Field field, int[] lengths)
    {
        int[] starts = [(grid.Time.Count - lengths[^1]) / 2];
        for (var axis = 0; axis < grid.Rank - 1; axis++)
        {
            var (along, stride) = (Enumerable.Range((grid.Axes[axis].Count - lengths[axis]) / 2, lengths[axis]), grid.Stride(axis));
            starts = [.. starts.SelectMany(start => along.Select(index => start + (index * stride)))];
        }

        var block = new double[Tensors.Size(lengths)];
        for (var line = 0; line < starts.Length; line++)
        {
            field.Values.Span.Slice(starts[line], lengths[^1]).CopyTo(block.AsSpan(line * lengths[^1]));
        }

        return block;
    }

    // Gains have the spectrum in time of the field itself, and offsets that of a constant.
    private static int FirstClearFrequency(double[] block, int times, NoiseModel known)
    {
        var (cosines, lines) = (Cosines(times), block.Length / times);
        var amplitudes = MatrixProduct.Of(
            cosines.View, new MatrixView(Array.ConvertAll(block, value => known.Gains * (value - known.GainPivot)), lines, times)
                .Transposed);
        double Power(int frequency) => Math.Pow(known.Offsets * cosines[frequency].ToArray().Sum(), 2)
            + (Vectors.Dot(amplitudes.AsSpan(frequency * lines, lines), amplitudes.AsSpan(frequency * lines, lines)) / lines);
        return 1 + Enumerable.Range(0, times / 2).LastOrDefault(frequency => Power(frequency) > known.Variance / 10);
    }

    private static AxisMatrix Cosines(int length)
    {
        double[] turn = [.. Enumerable.Range(0, 4 * length).Select(quarter => double.CosPi(quarter / (2.0 * length)))];
        double[] taper = [.. Enumerable.Range(0, length).Select(point => Math.Pow(double.SinPi((point + 0.5) / length), TaperPower))];
        var values = new double[length * length];
        for (var frequency = 0; frequency < length; frequency++)
        {
            var row = values.AsSpan(frequency * length, length);
            for (var point = 0; point < length; point++)
            {
                row[point] = taper[point] * turn[frequency * ((2 * point) + 1) % turn.Length];
            }

            Vectors.Scale(row, 1 / Math.Sqrt(Vectors.Dot(row, row)));
        }

        return new(values, length, length);
    }

    private static IndexRange[] Split(int first, int end, int most)
    {
        var count = Math.Clamp((end - first) / TaperPower, 1, most);
        int[] edges = [.. Enumerable.Range(0, count + 1).Select(edge =>
            first + (int)Math.Ceiling((end - first) * Math.Pow((double)edge / count, Grading))).Distinct()];
        return [.. edges.Zip(edges.Skip(1), (start, next) => new IndexRange(start, next - start))];
    }
}
