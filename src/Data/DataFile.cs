namespace GpIdent.Data;

/// <summary>Reads a recording from NumPy, MATLAB, HDF5, NetCDF, text or Excel files, which it tells apart by their content.</summary>
public static class DataFile
{
    /// <summary>Reads the fields of a file onto a full, even grid.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">What the file does not say for itself.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">The file is absent, damaged or ambiguous. The message says what settles it.</exception>
    public static Recording Read(string path, ReadOptions? options = null, CancellationToken cancellation = default) =>
        Read(path, options, maxThreads: 1, cancellation);

    internal static Recording Read(string path, ReadOptions? options, int maxThreads, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(path);
        options ??= new();
        options.Validate();
        var context = new RunContext { Cancellation = cancellation, MaxThreads = maxThreads };
        return FileFormats.Guard(path, () =>
        {
            using var contents = FileFormats.Open(path, options, context);
            return Read(path, contents, options, context);
        });
    }

    internal static Recording Read(string path, Contents contents, ReadOptions options, RunContext context)
    {
        (contents, options) = LongForm.Pivot(contents, options, context);
        var layout = FileLayout.Of(path, contents, options, context);
        var plans = layout.Axes.Select(axis => AxisPlan.For(axis.Name, axis.Coordinates, options.BoundaryOf(axis.Name), context)).ToArray();
        var layers = LayerLoader.Load(layout.Placements, plans, context);
        FieldNames.Assign(layers, [.. plans.Select(plan => plan.Name)], context);
        foreach (var name in options.Inputs.Where(name => contents.Find(name).Count == 0))
        {
            var field = layers.Find(layer => layer.Name == name && layer.Derivative is null)
                ?? throw new InputException($"--input {name}: nothing has that name. Choose from {contents.Listing()}.");
            field.IsInput = true;
        }

        if (layers.TrueForAll(layer => layer.IsInput || layer.Derivative is not null))
        {
            throw new InputException("Every field is given as --input, so none is left to find an equation for. Leave one out.");
        }

        var trajectory = new Mender(layers, plans, context).Mend(options.KeepSpikes);
        return new Recording(trajectory) { Warnings = context.Warnings, Choices = context.Choices };
    }
}
