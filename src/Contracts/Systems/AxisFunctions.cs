namespace GpIdent;

/// <summary>Functions sampled at the points of one axis. Instances are immutable, so caches may key on them.</summary>
public sealed class AxisFunctions
{
    private readonly ReadOnlyMemory<double> samples;

    /// <summary>Wraps samples, one whole function after another.</summary>
    public AxisFunctions(int size, ReadOnlyMemory<double> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(size);
        if (samples.IsEmpty || samples.Length % size != 0)
        {
            throw new ArgumentException($"{samples.Length} samples cannot be shared among {size} functions.", nameof(samples));
        }

        (Size, PointCount, this.samples, Source) = (size, samples.Length / size, samples, this);
    }

    private AxisFunctions(int pointCount, double[] spike) =>
        (Size, PointCount, samples, IsSliced, Source) = (pointCount, pointCount, spike, true, this);

    /// <summary>The number of functions.</summary>
    public int Size { get; }

    /// <summary>The number of points on the axis.</summary>
    public int PointCount { get; }

    /// <summary>Whether function <c>i</c> is 1 at point <c>i</c> and 0 elsewhere.</summary>
    public bool IsSliced { get; }

    /// <summary>The set from which these functions were taken by <see cref="Subset"/>; otherwise this set.</summary>
    public AxisFunctions Source { get; private init; }

    /// <summary>The index in <see cref="Source"/> of the first function.</summary>
    public int Offset { get; private init; }

    /// <summary>One function's value at every point.</summary>
    public ReadOnlySpan<double> this[int function] =>
        samples.Span.Slice(IsSliced ? PointCount - 1 - function : function * PointCount, PointCount);

    /// <summary>The single function 1.</summary>
    public static AxisFunctions Constant(int pointCount)
    {
        var ones = new double[pointCount];
        Array.Fill(ones, 1);
        return new AxisFunctions(size: 1, ones);
    }

    /// <summary>One indicator function for each point.</summary>
    public static AxisFunctions Slices(int pointCount)
    {
        // Every indicator is a window on one spike, so the identity matrix is never stored.
        var spike = new double[(2 * pointCount) - 1];
        spike[pointCount - 1] = 1;
        return new AxisFunctions(pointCount, spike);
    }

    /// <summary>Some consecutive functions. A form can reuse work between subsets of one <see cref="Source"/>.</summary>
    public AxisFunctions Subset(int first, int count) => IsSliced
        ? throw new InvalidOperationException("Slices cannot be split.")
        : new AxisFunctions(count, samples.Slice(first * PointCount, count * PointCount)) { Source = Source, Offset = Offset + first };
}
