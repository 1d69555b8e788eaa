namespace GpIdent.Data;

/// <summary>Turns layers with gaps and uneven steps into a trajectory, and reports each repair.</summary>
internal sealed class Mender(List<Layer> layers, AxisPlan[] plans, RunContext context)
{
    private const double MostMissing = 0.5;

    /// <summary>The largest error that filling may add, as a root mean square over the grid relative to the field's spread.</summary>
    private const double MostFillError = 0.05;

    private readonly double[][] positions = Array.ConvertAll(plans, plan => plan.Positions);
    private Grid grid = new(plans.Select(plan => plan.Axis));

    public Trajectory Mend()
    {
        Array.ForEach(plans, plan => plan.ReportRepairs(context));
        layers.ForEach(ReportMissing);
        for (var axis = 0; axis < grid.Rank; axis++)
        {
            CropEmptyEnds(axis);
        }

        layers.ForEach(Fill);
        foreach (var axis in Enumerable.Range(0, grid.Rank).Where(axis => plans[axis].IsUneven))
        {
            foreach (var layer in layers)
            {
                new Resampler(grid.Axes[axis], positions[axis], RobustScales.Of(layer.Values, grid))
                    .Apply(layer, grid.Stride(axis), context.Cancellation);
                if (!Array.TrueForAll(layer.Values, double.IsFinite))
                {
                    throw new InputException(
                        $"{layer.Source} has values too large to compute with. Rescale it, or check that the file is not damaged.");
                }
            }
        }

        var fields = layers.Where(layer => layer.Derivative is null);
        return new Trajectory(
            grid, fields.Select(layer => new Field(layer.Name, layer.Values) { IsInput = layer.IsInput, Filled = layer.Filled }))
        {
            Supplied = [.. layers.Except(fields).Select(layer => new SuppliedDerivative(layer.Derivative!, layer.Values))],
        };
    }

    private void ReportMissing(Layer layer)
    {
        // Dropped frames and lines, and spikes, have been reported already.
        var stored = plans.Aggregate(1, (size, plan) => size * plan.Slots.Length);
        var count = layer.Filled.Length - layer.Spikes.Length - (grid.PointCount - stored);
        if (count > 0)
        {
            var slots = Array.ConvertAll(plans, plan => plan.Slots.ToHashSet());
            var first = layer.Filled.Except(layer.Spikes)
                .First(point => Enumerable.Range(0, grid.Rank).All(axis => slots[axis].Contains(IndexOf(point, axis))));
            context.Warn(
                MissingValues.Code,
                $"{Wording.Count(count)} of {Wording.Count(stored)} values of {layer.Source} ({Wording.Percent((double)count / stored)}) "
                + $"{(count == 1 ? "is" : "are")} missing"
                + $"{(layer.Markers.Count > 0 ? $" or marked {MissingValues.Spell(layer.Markers)}" : "")}, "
                + $"the first at {Position(first)}. The gaps were filled in from their neighbours.");
        }
    }

    /// <summary>Cuts off the slices at the ends of an axis in which a layer has no value: they could only be extrapolated.</summary>
    private void CropEmptyEnds(int axis)
    {
        var (old, stride) = (grid.Axes[axis], grid.Stride(axis));
        var (first, last) = (0, old.Count - 1);
        foreach (var layer in layers.Where(layer => layer.Filled.Length > 0 && !old.IsPeriodic))
        {
            var missing = new int[old.Count];
            Array.ForEach(layer.Filled, point => missing[IndexOf(point, axis)]++);
            first = Math.Max(first, Array.FindIndex(missing, count => count < grid.PointCount / old.Count));
            last = Math.Min(last, Array.FindLastIndex(missing, count => count < grid.PointCount / old.Count));
        }

        var count = last - first + 1;
        if (count == old.Count || count < 2)
        {
            return;
        }

        foreach (var layer in layers)
        {
            var kept = new double[grid.PointCount / old.Count * count];
            for (var block = 0; block < kept.Length / (count * stride); block++)
            {
                Array.Copy(layer.Values, ((block * old.Count) + first) * stride, kept, block * count * stride, count * stride);
            }

            (layer.Values, layer.Filled) = (kept, [.. Enumerable.Range(0, kept.Length).Where(point => double.IsNaN(kept[point]))]);
        }

        positions[axis] = positions[axis][first..(last + 1)];
        var cropped = plans[axis].IsUneven
            ? Axis.Between(old.Name, positions[axis][0], positions[axis][^1], count, old.Boundary)
            : new Axis(old.Name, old[first], old.Step, count, old.Boundary);
        grid = new Grid(grid.Axes.Select(other => other == old ? cropped : other));
        context.Warn(
            "cropped",
            $"{Wording.Count(old.Count - count, "point")} at the ends of axis {old.Name} had no values and were cut off instead of filled. "
            + $"It now runs from {Wording.Number(cropped.Start)} to {Wording.Number(cropped.End)}.");
    }

    private void Fill(Layer layer)
    {
        if (layer.Filled.Length > MostMissing * grid.PointCount)
        {
            throw new InputException(
                $"{Wording.Percent((double)layer.Filled.Length / grid.PointCount)} of the values of {layer.Source} are missing, "
                + $"the first at {Position(layer.Filled[0])}, and at most {Wording.Percent(MostMissing)} can be filled in. "
                + "Crop the data to a part that was measured.");
        }

        var scales = layer.Scales;
        if (layer.Filled.Length > 0
            && GapFiller.Fill(layer.Values, layer.Filled, grid, positions, scales.Noise, context.Cancellation) is var (error, worst)
            && !(error <= MostFillError * Math.Max(scales.Spread, 1e-12 * Math.Abs(layer.Values[worst]))))
        {
            throw new InputException(
                $"{layer.Source} has too much missing to fill in honestly: {Wording.Count(layer.Filled.Length, "value")}, "
                + $"the first at {Position(layer.Filled[0])}. The gap at {Position(worst)} is too wide for how fast the field changes. "
                + "Crop the data to a part that was measured.");
        }
    }

    private int IndexOf(int point, int axis) => point / grid.Stride(axis) % grid.Axes[axis].Count;

    private string Position(int point) =>
        string.Join(", ", grid.Axes.Select((along, axis) => $"{along.Name} = {Wording.Number(positions[axis][IndexOf(point, axis)])}"));
}
