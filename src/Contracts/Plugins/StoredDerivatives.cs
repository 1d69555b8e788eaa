namespace GpIdent;

/// <summary>Derivatives held as whole arrays: the simplest answer that a differentiator can give.</summary>
/// <param name="grid">The trajectory's grid.</param>
/// <param name="values">Each derivative on the whole grid.</param>
/// <param name="margin">How many points at each end of an open axis cannot be trusted.</param>
public sealed class StoredDerivatives(Grid grid, IReadOnlyDictionary<Factor, double[]> values, int margin = 0) : Derivatives
{
    /// <inheritdoc/>
    public override IndexRange Trusted(int axis) =>
        grid.Axes[axis].IsPeriodic ? new(0, grid.Axes[axis].Count) : new(margin, grid.Axes[axis].Count - (2 * margin));

    /// <inheritdoc/>
    public override void Read(Factor factor, IndexRange slab, Span<double> destination) =>
        values[factor].AsSpan(slab.Start * grid.Stride(0), slab.Count * grid.Stride(0)).CopyTo(destination);
}
