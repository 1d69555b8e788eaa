namespace GpIdent.Host;

/// <summary>A differentiator's answer as forms get it: checked on each read, and with the user's own derivatives in their place.</summary>
internal sealed class CheckedDerivatives : Derivatives
{
    private readonly Part differentiator;
    private readonly Derivatives inner;
    private readonly Trajectory data;
    private readonly IndexRange[] trusted;
    private readonly Lazy<Derivatives?>[] lessSmoothed;

    private CheckedDerivatives(Part differentiator, Derivatives inner, Trajectory data)
    {
        (this.differentiator, this.inner, this.data) = (differentiator, inner, data);
        trusted = differentiator.Guard(() => Enumerable.Range(0, data.Grid.Rank).Select(inner.Trusted).ToArray());
        lessSmoothed = [.. Enum.GetValues<Smoothing>().Select(smoothing => new Lazy<Derivatives?>(() => Unsmooth(smoothing)))];
        foreach (var (axis, range) in data.Grid.Axes.Zip(trusted))
        {
            if (range.Start < 0 || range.End > axis.Count)
            {
                throw differentiator.Nonsense(
                    $"trusted points {range.Start} to {range.End - 1} on axis {axis.Name}, which has {axis.Count}");
            }

            if (range.Count < 1)
            {
                throw new InputException($"Axis {axis.Name} has {axis.Count} points, but the {differentiator.Plugin} needs a minimum of "
                    + $"{axis.Count - range.Count + 1}. Record more, or smooth less.");
            }
        }
    }

    /// <summary>Runs the differentiator for the factors that the user did not supply.</summary>
    public static CheckedDerivatives Prepare(Part differentiator, Trajectory data, IReadOnlyList<Factor> factors, RunContext context)
    {
        Factor[] supplied = [.. factors.Intersect(data.Supplied.Select(derivative => derivative.Factor))];
        if (supplied.Length > 0)
        {
            context.Record(
                "derivatives", $"{string.Join(", ", supplied.Select(factor => factor.ToString()))} supplied with the data, used untouched");
        }

        var answer = differentiator.Call((IDifferentiator plugin) => plugin.Differentiate(data, [.. factors.Except(supplied)], context));
        return new CheckedDerivatives(differentiator, answer, data);
    }

    public override IndexRange Trusted(int axis) => trusted[axis];

    public override void Read(Factor factor, IndexRange slab, Span<double> destination)
    {
        var stride = data.Grid.Stride(0);
        foreach (var supplied in data.Supplied)
        {
            if (supplied.Factor == factor)
            {
                supplied.Values.Span.Slice(slab.Start * stride, slab.Count * stride).CopyTo(destination);
                return;
            }
        }

        try
        {
            inner.Read(factor, slab, destination);
        }
        catch (Exception error) when (Part.IsFailure(error))
        {
            throw differentiator.Failure(error);
        }

        if (!Finite.All(destination[..(slab.Count * stride)]))
        {
            throw differentiator.Nonsense($"values of {factor} that are not finite");
        }
    }

    public override Derivatives? WithLessSmoothing(Smoothing smoothing) => lessSmoothed[(int)smoothing].Value;

    public override bool Offers(Factor factor) => differentiator.Guard(() => inner.Offers(factor));

    public override double? Bandwidth(int axis) => Measure("bandwidth", () => inner.Bandwidth(axis));

    public override double? IndependentShare(int axis) => Measure("share of independent points", () => inner.IndependentShare(axis));

    public override double? NoiseLevel(string field) => Measure("noise level", () => inner.NoiseLevel(field));

    public override NoiseModel? Noise(string field)
    {
        var model = differentiator.Guard(() => inner.Noise(field));
        return model is null || (model.Parts.All(part => part.Variance >= 0) && model is { Offsets: >= 0, Gains: >= 0 })
            ? model
            : throw differentiator.Nonsense($"a noise model of {field} with a size that is negative or NaN");
    }

    public override double[]? NoiseCovariance(Factor factor, Factor other)
    {
        var isSupplied = data.Supplied.Any(supplied => supplied.Factor == factor || supplied.Factor == other);
        var covariance = isSupplied ? null : differentiator.Guard(() => inner.NoiseCovariance(factor, other));
        return covariance is null || (covariance.Length == data.Grid.PointCount / data.Grid.Time.Count && Finite.All(covariance))
            ? covariance
            : throw differentiator.Nonsense(
                $"a noise covariance of {factor} and {other} that is not one finite number for each point in space");
    }

    private double? Measure(string what, Func<double?> read) =>
        differentiator.Guard(read) is var value && (value is null or >= 0) ? value : throw differentiator.Nonsense($"the {what} {value}");

    private CheckedDerivatives? Unsmooth(Smoothing smoothing) => differentiator.Guard(() => inner.WithLessSmoothing(smoothing)) switch
    {
        null => null,
        var same when same == inner => this,
        var other => new CheckedDerivatives(differentiator, other, data),
    };
}
