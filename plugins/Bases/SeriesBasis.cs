namespace GpIdent.Plugins.Bases;

/// <summary>A basis made of the first functions of an endless series, which starts with the constant 1.</summary>
internal abstract class SeriesBasis : IBasis
{
    public IReadOnlyList<int> Sizes(Axis axis) => [.. UsefulSizes(axis).Where(size => size == 1 || 2 * size <= axis.Count)];

    public AxisFunctions Sample(Axis axis, int size)
    {
        if (size < 1 || size > axis.Count)
        {
            throw new InputException(
                $"The basis cannot have {size} functions on the {axis.Count} points of {axis.Name}. "
                + $"Set basis.sizes.{axis.Name} between 1 and {axis.Count}.");
        }

        var samples = new double[checked(size * axis.Count)];
        samples.AsSpan(0, axis.Count).Fill(1);
        for (var function = 1; function < size; function++)
        {
            for (var point = 0; point < axis.Count; point++)
            {
                samples[(function * axis.Count) + point] = Evaluate(axis, function, point, samples);
            }
        }

        return new AxisFunctions(size, samples);
    }

    protected abstract int[] UsefulSizes(Axis axis);

    /// <summary>One function's value at one point, given the samples of the functions before it.</summary>
    protected abstract double Evaluate(Axis axis, int function, int point, ReadOnlySpan<double> earlier);
}
