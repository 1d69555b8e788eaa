namespace GpIdent.Data;

/// <summary>Mends arrays in memory as <see cref="DataFile"/> mends files. The arrays that it is given are not changed.</summary>
public static class GridRepair
{
    /// <summary>Fills the values that are NaN or infinite, and replaces isolated spikes.</summary>
    /// <param name="trajectory">Fields on an even grid.</param>
    /// <param name="keepSpikes">Whether isolated spikes are taken for data.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">Too much is missing to fill in.</exception>
    public static Recording Mend(Trajectory trajectory, bool keepSpikes = false, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        return MendUneven(trajectory, new Dictionary<string, double[]>(), keepSpikes, cancellation);
    }

    /// <summary>Also sorts and evens out axes whose coordinates descend, have gaps or are uneven.</summary>
    /// <param name="trajectory">Fields on a grid of the right shape.</param>
    /// <param name="coordinates">By axis name, where the values really lie. An axis that is not listed stays as it is.</param>
    /// <param name="keepSpikes">Whether isolated spikes are taken for data.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The coordinates repeat or do not fit the grid, or too much is missing to fill in.</exception>
    public static Recording MendUneven(
        Trajectory trajectory, IReadOnlyDictionary<string, double[]> coordinates, bool keepSpikes = false,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        ArgumentNullException.ThrowIfNull(coordinates);
        var (grid, context) = (trajectory.Grid, new RunContext { Cancellation = cancellation, MaxThreads = 1 });
        foreach (var (name, values) in coordinates)
        {
            if (grid.IndexOf(name) < 0 || grid.Axes[grid.IndexOf(name)].Count != values.Length)
            {
                throw new InputException(
                    $"{values.Length} coordinates for {name} do not fit the grid {grid}. Give one for each point of an axis.");
            }
        }

        var plans = grid.Axes.Select(axis => coordinates.TryGetValue(axis.Name, out var values)
            ? AxisPlan.For(axis.Name, values, axis.Boundary, context)
            : AxisPlan.Of(axis)).ToArray();
        Layer Load(string name, ReadOnlyMemory<double> values, bool isInput, Factor? derivative, ReadOnlyMemory<int> filled = default)
        {
            if (!filled.IsEmpty)
            {
                // What an earlier repair filled in was never measured, so it is filled, and marked, again.
                var measured = values.ToArray();
                Array.ForEach(filled.ToArray(), point => measured[point] = double.NaN);
                values = measured;
            }

            var variable = Variable.InMemory(name, [.. grid.Axes.Select(axis => (long)axis.Count)], values);
            var layer = LayerLoader.Load([new(variable, [.. plans.Select(plan => plan.Name)], IsNamed: true, isInput)], plans, context)[0];
            (layer.Name, layer.Derivative) = (name, derivative);
            return layer;
        }

        List<Layer> layers =
        [
            .. trajectory.Fields.Select(field => Load(field.Name, field.Values, field.IsInput, null, field.Filled)),
            .. trajectory.Supplied.Select(supplied => Load(supplied.Factor.ToString(), supplied.Values, false, supplied.Factor)),
        ];
        var observations = new Lattice(layers, plans, file: null).Observe(new() { KeepSpikes = keepSpikes }, context);
        return new Measurement(observations) { Warnings = context.Warnings, Choices = context.Choices }.OnGrid(cancellation);
    }
}
