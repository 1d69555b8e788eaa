namespace GpIdent.Data;

/// <summary>Layers at all combinations of some coordinates. It tells what was measured, and mends only on request.</summary>
/// <param name="layers">The values, which it takes over.</param>
/// <param name="plans">Where they lie.</param>
/// <param name="file">What messages call their source, or null for arrays in memory.</param>
internal sealed class Lattice(List<Layer> layers, AxisPlan[] plans, string? file)
{
    private readonly Grid grid = new(plans.Select(plan => plan.Axis));
    private readonly Lock gate = new();
    private Recording? mended;

    /// <summary>Leaves out markers and spikes, and reports them.</summary>
    public Observations Observe(ReadOptions options, RunContext context)
    {
        layers.ForEach(layer => Screening.MarkMissing(layer, grid, options, Position, context));
        foreach (var layer in layers)
        {
            layer.Scales = RobustScales.Of(layer.Values, grid);
            if (Screening.HasSpikesRemoved(layer, options))
            {
                Screening.ReportSpikes(layer, RemoveSpikes(layer, context), Position, context);
            }
        }

        return layers.TrueForAll(layer => layer.Filled.Length == 0) && !Array.Exists(plans, plan => plan.IsUneven)
            ? Observations.Of(OnGrid(context))
            : Measured();
    }

    private List<(int Point, double Value)> RemoveSpikes(Layer layer, RunContext context)
    {
        var spikes = SpikeFinder.Remove(layer.Values, grid, layer.Scales, context);
        var isFine = (grid.Rank > 2 || grid.Shape().Min() >= SparseSpikes.Fine) && 4 * layer.Filled.Length < grid.PointCount;
        return isFine
            ? spikes
            : [.. spikes.Concat(Screening.Remove(layer.Values, SparseSpikes.OnLattice(layer.Values, grid, layer.Scales.Spread))).Order()];
    }

    private Observations Measured()
    {
        // Filling writes only where the fields are marked as filled, so they can share their arrays with the grid.
        var fields = layers.FindAll(layer => layer.Derivative is null);
        var used = Enumerable.Range(0, grid.Rank).Select(axis => UsedLevels(fields, axis)).ToArray();
        var isWhole = used.Sum(levels => levels.Length) == grid.Shape().Sum();
        var points = isWhole
            ? []
            : Scatter.Sums([.. used.Select((levels, axis) => Array.ConvertAll(levels, at => at * grid.Stride(axis)))]);
        Field Kept(Layer layer) => isWhole
            ? new(layer.Name, layer.Values) { IsInput = layer.IsInput, Filled = layer.Filled }
            : new(layer.Name, Array.ConvertAll(points, point => layer.Values[point])) { IsInput = layer.IsInput };
        return Observations.OnLattice(
            [.. plans.Select((plan, axis) =>
                new ObservedAxis(plan.Name, Array.ConvertAll(used[axis], at => plan.Positions[at]), plan.Axis.Boundary))],
            fields.ConvertAll(Kept),
            OnGrid,
            hasSuppliedDerivatives: fields.Count < layers.Count);
    }

    /// <summary>The indices along an axis at which any field has a value.</summary>
    private int[] UsedLevels(List<Layer> fields, int axis)
    {
        var (missing, stride) = (new long[grid.Axes[axis].Count], grid.Stride(axis));
        fields.ForEach(layer => Array.ForEach(layer.Filled, point => missing[point / stride % missing.Length]++));
        return [.. Enumerable.Range(0, missing.Length).Where(at => missing[at] < (long)fields.Count * (grid.PointCount / missing.Length))];
    }

    private Trajectory OnGrid(RunContext context)
    {
        Recording Mend()
        {
            var own = new RunContext { Cancellation = context.Cancellation, MaxThreads = context.MaxThreads };
            return new(new Mender(layers.ConvertAll(Draft), plans, own).Mend()) { Warnings = own.Warnings };
        }

        lock (gate)
        {
            mended ??= file is null ? Mend() : FileFormats.Guard(file, Mend);
        }

        mended.Warnings.ToList().ForEach(warning => context.Warn(warning.Code, warning.Message));
        return mended.Trajectory;
    }

    /// <summary>A layer for the mender to change. Resampling would overwrite measured values, so it gets a copy of them.</summary>
    private Layer Draft(Layer layer)
    {
        var draft = layer.With(Array.Exists(plans, plan => plan.IsUneven) ? [.. layer.Values] : layer.Values);

        // An attempt that was cancelled may have filled some.
        Array.ForEach(draft.Filled, point => draft.Values[point] = double.NaN);
        return draft;
    }

    private string Position(int point) => string.Join(", ", plans.Select((plan, axis) =>
        $"{plan.Name} = {Wording.Number(plan.Positions[point / grid.Stride(axis) % plan.Positions.Length])}"));
}
