namespace GpIdent.Data;

/// <summary>Saves a trajectory in the form that NumPy and <see cref="DataFile"/> read.</summary>
public static class TrajectoryFile
{
    /// <summary>
    /// Writes an .npz, whole or not at all, with an array of dimensions (x, y, z, t) for each field and supplied derivative,
    /// and a vector for each axis.
    /// </summary>
    /// <exception cref="InputException">The path cannot be written to, or a field has the name of an axis.</exception>
    public static void Write(string path, Trajectory trajectory)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        var (grid, shape) = (trajectory.Grid, trajectory.Grid.Shape());
        if (trajectory.Fields.FirstOrDefault(field => grid.IndexOf(field.Name) >= 0) is { } clash)
        {
            throw new InputException($"The field {clash.Name} has the name of an axis, so one file cannot hold both. Rename the field.");
        }

        AtomicFile.Write(path, stream =>
        {
            using var npz = new NpzWriter(stream);
            npz.MarkAxes(grid.Axes.Select(axis => axis.Name));
            foreach (var field in trajectory.Fields)
            {
                npz.Add(field.Name, shape, field.Values.Span);
            }

            foreach (var derivative in trajectory.Supplied)
            {
                npz.Add(derivative.Factor.ToString(), shape, derivative.Values.Span);
            }

            foreach (var axis in grid.Axes)
            {
                npz.Add(axis.Name, [axis.Count], axis.Coordinates());
            }
        });
    }
}
