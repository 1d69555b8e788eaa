namespace GpIdent.Data;

/// <summary>Reads a recording from array files, image stacks or tables, whose formats it tells apart by their content.</summary>
public static class DataFile
{
    /// <summary>Reads the fields of a file onto a full, even grid.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">What the file does not say for itself.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">The file is absent, damaged or ambiguous. The message says what settles it.</exception>
    public static Recording Read(string path, ReadOptions? options = null, CancellationToken cancellation = default) =>
        Read(path, options, maxThreads: 1, cancellation);

    /// <summary>Reads what was measured, at whatever positions and times that was.</summary>
    /// <param name="paths">One file; or, with <see cref="ReadOptions.Files"/>, several or a folder.</param>
    /// <param name="options">What the files do not say for themselves.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">A file is absent, damaged or ambiguous. The message says what settles it.</exception>
    public static Measurement Observe(IReadOnlyList<string> paths, ReadOptions? options = null, CancellationToken cancellation = default) =>
        Observe(paths, options, maxThreads: 1, cancellation);

    /// <summary>Reads several recordings of one equation: a file each, or a dimension or column called <c>run</c>.</summary>
    /// <param name="paths">Files or a folder. Data that hold a single recording give one run.</param>
    /// <param name="options">What the files do not say for themselves. It applies to each.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">A file is absent, damaged or ambiguous. The message says what settles it.</exception>
    public static IReadOnlyList<Measurement> ObserveRuns(
        IReadOnlyList<string> paths, ReadOptions? options = null, CancellationToken cancellation = default) =>
        ObserveRuns(paths, options, maxThreads: 1, cancellation);

    internal static Recording Read(string path, ReadOptions? options, int maxThreads, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Observe([path], options, maxThreads, cancellation).OnGrid(cancellation);
    }

    internal static Measurement Observe(
        IReadOnlyList<string> paths, ReadOptions? options, int maxThreads, CancellationToken cancellation) =>
        ObserveRuns(paths, options, maxThreads, cancellation) switch
        {
            [var only] => only,
            var runs => throw new InputException($"{FileSeries.NameOf(paths)}: there are {runs.Count} runs, but just one recording can be "
                + $"used here. Name one file, or from C# call {nameof(DataFile)}.{nameof(ObserveRuns)}."),
        };

    internal static List<Measurement> ObserveRuns(
        IReadOnlyList<string> paths, ReadOptions? options, int maxThreads, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(paths);
        var shared = new RunContext { Cancellation = cancellation, MaxThreads = maxThreads };
        return RunSources.Read(paths, options ?? new(), shared, (source, name, context) => Observe(source, context) with { Name = name });
    }

    internal static Measurement Observe(Source source, RunContext context) =>
        FileFormats.Guard(source.Name, () => source.Contents.Explain(() => Measure(source, context)));

    private static Measurement Measure(Source source, RunContext context)
    {
        source = source.Contents.Refusal is { } fault ? throw fault : SteadyData.Settle(source, context);
        var table = source.Options.Steady ? null : LongForm.Find(source.Contents, source.Options, context);
        var (observations, layers) = table is { FillsLattice: false }
            ? ScatteredPoints.Observe(source, table, context)
            : ObserveArrays(source, table?.Pivot() ?? (source.Contents, source.Options), context);
        return new Measurement(observations)
        {
            Warnings = context.Warnings,
            Choices = context.Choices,
            Columns = source.Contents.Columns.Count > 0 || table is null ? source.Contents.Columns : table.Uses(layers),
        };
    }

    private static (Observations, List<Layer>) ObserveArrays(Source source, (Contents, ReadOptions) arrays, RunContext context)
    {
        var (contents, options) = arrays;
        var layout = RepeatedSlices.Drop(Crop.Apply(FileLayout.Of(source.Path, contents, options, context), options), context);
        LocalTimes.WarnOfClockChange(layout.Axes[^1], context);
        var plans = layout.Axes.Select(axis => AxisPlan.For(axis.Name, axis.Values, options.BoundaryOf(axis.Name), context))
            .Concat(options.Steady ? [AxisPlan.Of(new("t", 0, 1, 1))] : []).ToArray();
        var layers = LayerLoader.Load(layout.Placements, plans, context);
        FieldNames.Assign(layers, [.. plans.Select(plan => plan.Name)], context);
        FieldNames.MarkInputs(layers, contents, options);
        return (new Lattice(layers, plans, source.Name).Observe(options, context), layers);
    }
}
