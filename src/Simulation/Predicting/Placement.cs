using System.Globalization;
using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>Lays a model over the grid of some data, which need not be the one that it was identified on.</summary>
internal sealed class Placement
{
    private readonly Identification model;
    private readonly Grid data;

    /// <param name="model">The model.</param>
    /// <param name="trajectory">The data.</param>
    /// <param name="withEnds">The axes whose ends are stated, and which are therefore open whatever they look like.</param>
    /// <exception cref="InputException">The data have other axes than the model.</exception>
    public Placement(Identification model, Trajectory trajectory, IReadOnlyCollection<string> withEnds)
    {
        (this.model, data) = (model, trajectory.Grid);
        if (!model.Grid.Axes.Select(axis => axis.Name).SequenceEqual(data.Axes.Select(axis => axis.Name)))
        {
            throw new InputException(
                $"The model was found on a grid of {model.Grid}, but the data have {data}. Give data with the same axes.");
        }

        Space = new(data.Axes.SkipLast(1).Select((axis, position) => Settle(
            axis, withEnds.Contains(axis.Name) || (position == 0 && model.Geometry != Geometry.Flat)
                ? Seam.Open : SeamOf(trajectory, position))));
    }

    /// <summary>The data's points in space, without any that repeat the first point of a periodic axis.</summary>
    public SpaceGrid Space { get; }

    /// <summary>The times for which the model was found. Those of several runs count from the start of any data.</summary>
    public Axis Fitted => model.Runs.Count == 0 ? model.Grid.Time : new("t", data.Time.Start, model.Grid.Time.Step, model.Grid.Time.Count);

    /// <summary>A field of the data, or one of its time derivatives.</summary>
    public SampledProfile Profile(Field field, int order) => new(Trim(field), data.Time, order);

    /// <summary>A field of the data on <see cref="Space"/>.</summary>
    public ReadOnlyMemory<double> Trim(Field field) =>
        Resampling.Pick(
            field.Values, data.Shape(), [.. Space.Shape.Append(data.Time.Count).Select(count => Enumerable.Range(0, count).ToArray())]);

    /// <summary>A coefficient of the model.</summary>
    /// <exception cref="InputException">It varies along an axis on which the data reach beyond the model.</exception>
    public SampledProfile Profile(EquationTerm term)
    {
        var (values, shape) = (term.Coefficient.Values, term.Coefficient.Shape.ToArray());
        for (var axis = 0; axis < Space.Axes.Length; axis++)
        {
            if (shape[axis] > 1 && !AxisInterpolation.SamePoints(model.Grid.Axes[axis], data.Axes[axis]))
            {
                values = Interpolation(axis, term.Term).Along(values.Span, shape, axis);
            }
        }

        values = shape[..^1].All(length => length == 1) ? values : Resampling.Broadcast(values, shape, [.. Space.Shape, shape[^1]]);
        return new(values, new Axis("t", Fitted.Start, Fitted.Step, shape[^1]));
    }

    /// <summary>Puts simulated fields on the data's own points.</summary>
    public Trajectory Restore(IEnumerable<Field> fields, Axis time)
    {
        var grid = new Grid([.. Space.Axes.Select((axis, i) => data.Axes[i].WithBoundary(axis.Boundary)), time]);
        return new(grid,
            fields.Select(field => field with { Values = Resampling.Broadcast(field.Values, [.. Space.Shape, time.Count], grid.Shape()) }));
    }

    private static Axis Settle(Axis axis, Seam seam) =>
        new(axis.Name, axis.Start, axis.Step, axis.Count - (seam == Seam.RepeatedEnd ? 1 : 0),
            seam == Seam.Open ? Boundary.Open : Boundary.Periodic);

    private Seam ModelSeam(Axis axis) =>
        !axis.IsPeriodic ? Seam.Open : model.RepeatedEnds.Contains(axis.Name) ? Seam.RepeatedEnd : Seam.Periodic;

    private Seam SeamOf(Trajectory trajectory, int position)
    {
        var (ours, theirs) = (model.Grid.Axes[position], data.Axes[position]);
        var agrees = theirs.Boundary == Boundary.Unknown || theirs.Boundary == ours.Boundary;
        return agrees && AxisInterpolation.SamePoints(ours, theirs)
            && ours.Boundary != Boundary.Unknown ? ModelSeam(ours) : Periodicity.Detect(trajectory, position);
    }

    /// <summary>Takes values from the model's points along an axis to those of <see cref="Space"/>.</summary>
    private AxisInterpolation Interpolation(int position, Term term)
    {
        var (stored, target) = (model.Grid.Axes[position], Space.Axes[position]);
        var source = Settle(stored, ModelSeam(stored));
        if (!source.IsPeriodic && (target.Start < source.Start - source.Step || target.End > source.End + source.Step))
        {
            throw new InputException(string.Create(
                CultureInfo.InvariantCulture,
                $"The coefficient of {term} is known for {source.Name} from {source.Start:G6} to {source.End:G6}, "
                + $"but the data run from {target.Start:G6} to {target.End:G6}. Give data within that range."));
        }

        return new(source, target);
    }
}
