namespace GpIdent.Plugins.Differentiation;

/// <summary>The derivatives of a part of the grid, on the whole grid. Beyond that part the nearest value stands in, untrusted.</summary>
internal sealed class CroppedDerivatives(Grid whole, IndexRange[] kept, Derivatives inner) : Derivatives
{
    public static Grid Crop(Grid grid, IndexRange[] kept) =>
        new(grid.Axes.Zip(kept, (axis, range) => new Axis(axis.Name, axis[range.Start], axis.Step, range.Count, axis.Boundary)));

    public static Field Crop(Grid grid, IndexRange[] kept, Field field) =>
        new(field.Name,
            Pick(field.Values.Span, grid.Shape(), [.. kept.Select(range => Enumerable.Range(range.Start, range.Count).ToArray())]))
        {
            IsInput = field.IsInput,
        };

    public override IndexRange Trusted(int axis) => inner.Trusted(axis) with { Start = inner.Trusted(axis).Start + kept[axis].Start };

    public override void Read(Factor factor, IndexRange slab, Span<double> destination)
    {
        var nearest = Nearest(whole.Rank);
        var rows = nearest[0][slab.Start..slab.End];
        int[] shape = [rows[^1] - rows[0] + 1, .. kept[1..].Select(range => range.Count)];
        var values = new double[Tensors.Size(shape)];
        inner.Read(factor, new(rows[0], shape[0]), values);
        Pick(values, shape, [Array.ConvertAll(rows, row => row - rows[0]), .. nearest[1..]]).CopyTo(destination);
    }

    public override double[]? NoiseCovariance(Factor factor, Factor other) => inner.NoiseCovariance(factor, other) is { } covariance
        ? Pick(covariance, [.. kept[..^1].Select(range => range.Count)], Nearest(whole.Rank - 1)) : null;

    public override Derivatives WithLessSmoothing(Smoothing smoothing) =>
        new CroppedDerivatives(whole, kept, inner.WithLessSmoothing(smoothing) ?? inner);

    public override bool Offers(Factor factor) => inner.Offers(factor);

    public override double? Bandwidth(int axis) => inner.Bandwidth(axis);

    public override double? NoiseLevel(string field) => inner.NoiseLevel(field);

    public override NoiseModel? Noise(string field) => inner.Noise(field);

    // The values at all combinations of some indices per axis.
    private static double[] Pick(ReadOnlySpan<double> values, int[] shape, int[][] indices)
    {
        int[] lines = [0];
        for (var axis = 0; axis < shape.Length - 1; axis++)
        {
            var (along, length) = (indices[axis], shape[axis + 1]);
            lines = [.. lines.SelectMany(line => along.Select(index => (line + index) * length))];
        }

        var (last, picked) = (indices[^1], new double[lines.Length * indices[^1].Length]);
        for (var line = 0; line < lines.Length; line++)
        {
            for (var i = 0; i < last.Length; i++)
            {
                picked[(line * last.Length) + i] = values[lines[line] + last[i]];
            }
        }

        return picked;
    }

    private int[][] Nearest(int axes) => [.. kept[..axes].Select((range, axis) =>
        Enumerable.Range(0, whole.Axes[axis].Count).Select(index => Math.Clamp(index - range.Start, 0, range.Count - 1)).ToArray())];
}
