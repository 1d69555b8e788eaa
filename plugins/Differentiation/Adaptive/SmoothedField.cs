using System.Collections.Concurrent;

namespace GpIdent.Plugins.Differentiation;

/// <summary>One field held as amplitudes of modes along its space axes, from which any derivative is made slab by slab.</summary>
internal sealed class SmoothedField
{
    // For a filter 1 / (1 + k^16), the integral of its square over its integral.
    private const double VarianceOverTrace = 15 / 16.0;

    private readonly Grid grid;
    private readonly FourierSmoother[] space;
    private readonly int[] shape;
    private readonly double mean;
    private readonly FourierSmoother? time;
    private readonly Func<int, double[]> timeDerivative;
    private readonly ConcurrentDictionary<int, Lazy<double[]>> amplitudes = new();
    private readonly ConcurrentDictionary<(int Axis, int Order), AxisMatrix> modes = new();
    private double[]? meanSizes;

    private SmoothedField(Grid grid, FourierSmoother[] space, int[] shape, double mean, FourierSmoother? time,
        Func<int, double[]> timeDerivative) =>
        (this.grid, this.space, this.shape, this.mean, this.time, this.timeDerivative) =
            (grid, space, shape, mean, time, timeDerivative);

    /// <summary>Smooths along the space axes only, which leaves the field without time derivatives.</summary>
    public static SmoothedField InSpace(Grid grid, ReadOnlyMemory<double> values, FourierSmoother[] space, RunContext context)
    {
        var (shape, mean) = (grid.Shape(), NoiseEstimate.Centre(values.Span));

        // The ridge would bend a large offset at the ends of open axes, so the mean is kept out of the fit.
        var fitted = space[0].Analyse(values, shape, 0, context);
        var offset = space[0].Analyse(Enumerable.Repeat(mean, grid.Axes[0].Count).ToArray(), [grid.Axes[0].Count], 0, context);
        for (var mode = 0; mode < offset.Length; mode++)
        {
            foreach (ref var amplitude in fitted.AsSpan(mode * grid.Stride(0), grid.Stride(0)))
            {
                amplitude -= offset[mode];
            }
        }

        for (var axis = 1; axis < space.Length; axis++)
        {
            fitted = space[axis].Analyse(fitted, shape, axis, context);
        }

        return new(grid, space, shape, mean, null, _ => fitted);
    }

    /// <summary>The same field, smoothed in time too.</summary>
    public SmoothedField InTime(FourierSmoother time, RunContext context)
    {
        var (fittedShape, last) = ((int[])shape.Clone(), grid.Rank - 1);
        var fitted = time.Analyse(timeDerivative(0), fittedShape, last, context);
        return new(grid, space, shape, mean, time,
            order => time.Modes(order).Apply(fitted, [.. fittedShape], last, context, transposed: true));
    }

    /// <summary>At each point in space, the covariance that the field's noise leaves in two of its derivatives in space.</summary>
    public double[] NoiseCovariance(Factor factor, Factor other, MeasuredField spectrum)
    {
        double Kept(NoisePart part) => space
            .Select((along, axis) => along.Density(part, axis, factor.OrderAlong(grid.Axes[axis]) + other.OrderAlong(grid.Axes[axis])))
            .Aggregate(part.Variance * (time is null ? 1 : VarianceOverTrace * time.NoiseShare() * time.Density(part, space.Length)),
                (variance, density) => variance * density);

        double[] covariance = [spectrum.Noise.Parts.Sum(Kept) + spectrum.LineVariance];
        for (var axis = 0; axis < space.Length; axis++)
        {
            var along = space[axis].NoiseCovariance(factor.OrderAlong(grid.Axes[axis]), other.OrderAlong(grid.Axes[axis]));
            covariance = MatrixProduct.Of(new(covariance, covariance.Length, 1), new(along, 1, along.Length));
        }

        if (!spectrum.Noise.IsEven)
        {
            Vectors.Multiply(covariance, meanSizes ??= spectrum.Noise.MeanSizes(grid, spectrum.Field), covariance);
        }

        return covariance;
    }

    public void Read(Factor factor, IndexRange slab, Span<double> destination)
    {
        var source = amplitudes.GetOrAdd(factor.OrderAlong(grid.Time), order => new(() => timeDerivative(order))).Value;
        var (current, rented) = ((int[])shape.Clone(), Array.Empty<double>());
        for (var axis = 0; axis < space.Length; axis++)
        {
            var rows = modes.GetOrAdd((axis, factor.OrderAlong(grid.Axes[axis])), key => space[key.Axis].Modes(key.Order));
            var points = axis == 0 ? slab : new IndexRange(0, rows.Columns);
            var synthesis = new MatrixView(rows.Values.Span[points.Start..], rows.Rows, points.Count, rows.Columns).Transposed;
            var next = axis == space.Length - 1 ? [] : LargeArrays.Rent(Tensors.Size(current) / current[axis] * points.Count);
            Tensors.Along(synthesis, source, current, axis, axis == space.Length - 1 ? destination : next);
            LargeArrays.Return(rented);
            (current[axis], source, rented) = (points.Count, next, next);
        }

        if (factor.Order == 0)
        {
            foreach (ref var value in destination[..Tensors.Size(current)])
            {
                value += mean;
            }
        }
    }
}
