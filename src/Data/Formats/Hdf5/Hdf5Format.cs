namespace GpIdent.Data.Hdf5;

/// <summary>HDF5, and the two formats built on it: NetCDF-4 and MATLAB v7.3.</summary>
internal sealed class Hdf5Format
{
    private static readonly string[] TimeAttributes = ["t", "time", "Time", "TIME"];

    private readonly Dictionary<long, string> names = [];
    private readonly List<Leaf> leaves;
    private readonly bool isMatlab, isNetCdf;

    private Hdf5Format(Hdf5File file, bool isMatlab)
    {
        (this.isMatlab, leaves) = (isMatlab, new Hdf5Tree(file, isMatlab).Walk());
        foreach (var leaf in leaves.Where(leaf => leaf.Dataset is not null).OrderBy(leaf => leaf.Depth % 1))
        {
            names.TryAdd(leaf.Dataset!.Header.Address, leaf.Variable.ShortName);
        }

        // Before version 4.4.1 the NetCDF library marked only the dimensions.
        isNetCdf = Try(() => new Attributes(file.Object(file.Root)) is var root && (root.Has("_NCProperties") || root.Has("_nc3_strict")))
            || Datasets.Any(dataset => Try(() => dataset.Attributes.Has("_Netcdf4Dimid") || IsBareDimension(dataset)));
        if (isNetCdf)
        {
            MatchUnlimitedDimensions();
        }
    }

    private IEnumerable<Dataset> Datasets => leaves.Select(leaf => leaf.Dataset).OfType<Dataset>();

    /// <param name="path">The file.</param>
    /// <param name="origin">Where its superblock is.</param>
    /// <param name="isMatlab">Whether MATLAB's header stands before that.</param>
    /// <param name="cancellation">Stops the reading, now and later.</param>
    public static Contents Read(string path, long origin, bool isMatlab, CancellationToken cancellation)
    {
        var stream = InputFile.Open(path);
        try
        {
            return new Hdf5Format(new Hdf5File(stream, origin, cancellation), isMatlab).Describe() with { Resource = stream };
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>For looking ahead. A fault is met again, and reported, when its data set is described.</summary>
    private static T? Try<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (Variable.IsOwnFault(failure))
        {
            return default;
        }
    }

    private static bool IsBareDimension(Dataset dataset) =>
        dataset.Attributes.Get("NAME") is string name && name.StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal);

    /// <summary>The address of each dimension's scale, which is how NetCDF-4 names dimensions.</summary>
    private static long?[]? ScalesOf(Dataset dataset) => dataset.Shape.Length == 1 && dataset.Attributes.Get("CLASS") is "DIMENSION_SCALE"
        ? [dataset.Header.Address]
        : dataset.Attributes.Scales() is { } scales && scales.Length == dataset.Shape.Length ? scales : null;

    /// <summary>An unlimited dimension is as long as its longest variable. The others end in values that were never written.</summary>
    private void MatchUnlimitedDimensions()
    {
        var uses = Datasets.SelectMany(dataset =>
            (Try(() => dataset.Storage is ChunkedStorage && !IsBareDimension(dataset) ? ScalesOf(dataset) : null) ?? [])
            .Select((scale, dimension) => (Scale: scale, dataset, dimension))
            .Where(use => use.Scale is not null && dataset.Space.MaxShape[use.dimension] == Cursor.Undefined));
        foreach (var shared in uses.GroupBy(use => use.Scale).Select(group => group.ToList()))
        {
            var length = shared.Max(use => use.dataset.Shape[use.dimension]);
            shared.ForEach(use => use.dataset.Shape[use.dimension] = length);
        }
    }

    private Contents Describe()
    {
        // An array with several names is one field, under the name that is nearest to the root. Coordinates serve under each name.
        var aliases = leaves.Where(leaf => leaf.Dataset?.Shape.Count(length => length > 1) > 1).GroupBy(leaf => leaf.Dataset)
            .SelectMany(same => same.OrderBy(leaf => leaf.Depth).Skip(1)).ToHashSet();
        var format = isMatlab ? "MATLAB v7.3" : isNetCdf ? "NetCDF-4" : "HDF5";
        Variable[] variables = [.. leaves.Where(leaf => !aliases.Contains(leaf)).SelectMany(VariablesOf)];
        return new(format, [.. variables, .. variables.Any(variable => ColumnRoles.AxisOf(variable) == "t") ? [] : FrameTimes()])
        {
            Aliases = [.. leaves.Where(aliases.Contains).SelectMany(VariablesOf)],
        };
    }

    /// <summary>Solvers that write a numbered data set or group for each frame often keep its time in an attribute.</summary>
    private Variable[] FrameTimes()
    {
        var numbered = leaves.Where(leaf => leaf.Dataset is not null && leaf.Variable.Name.AsSpan().ContainsAnyInRange('0', '9'));
        var frames = numbered.GroupBy(leaf => SeriesNames.Template(leaf.Variable.Name)).MaxBy(alike => alike.Count())?.ToList() ?? [];
        if (frames.Count < FrameArrays.FewestMembers)
        {
            return [];
        }

        var haveOwnGroups = frames[0].Group?.Address != frames[1].Group?.Address;
        Variable[] times = [.. frames.Select(TimeOf).TakeWhile(time => time is not null)!];
        return times.Length == frames.Count ? times : [];

        Variable? TimeOf(Leaf leaf) =>
            Try(() => TimeIn(leaf.Dataset!.Attributes) ?? (haveOwnGroups ? TimeIn(new(leaf.Group!)) : null)) is { } time
                ? Variable.InMemory($"{leaf.Variable.Name}/time", [], new[] { time }) with { ShortName = "time" }
                : null;

        static double? TimeIn(Attributes attributes) =>
            TimeAttributes.Select(attributes.Get).OfType<NumberList>().FirstOrDefault() is ([var time], _) ? time : null;
    }

    private List<Variable> VariablesOf(Leaf leaf)
    {
        if (leaf.Dataset is not { } dataset)
        {
            return [leaf.Variable];
        }

        var array = leaf.Variable with { Shape = isMatlab ? [.. Enumerable.Reverse(dataset.Shape)] : dataset.Shape };
        try
        {
            var attributes = dataset.Attributes;
            if (attributes.Has("MATLAB_empty") || attributes.Has("MATLAB_object_decode") || attributes.Get("MATLAB_class") is "char")
            {
                return [array with { Type = attributes.Has("MATLAB_empty") ? "empty" : "text or object" }];
            }

            return IsBareDimension(dataset) ? [] : [.. dataset.Variables(array with { Dimensions = DimensionsOf(dataset) }).Select(column =>
                dataset.Type.Members.Count > 0 || column.Variable.IsComplex
                    ? column.Variable
                    : CfConventions.Apply(column.Variable, column.Number, attributes.Get, isNetCdf || HasNetCdfFill(dataset)))];
        }
        catch (Exception failure) when (Variable.IsOwnFault(failure))
        {
            return [array.Unreadable(failure)];
        }
    }

    private static bool HasNetCdfFill(Dataset dataset)
    {
        var fill = new double[1];
        dataset.Type.Number?.Decode(dataset.Fill, fill);
        return dataset.Type.Number is { } number && CfConventions.DefaultFill(number) == fill[0];
    }

    /// <summary>The names of the attached dimension scales, or else the labels.</summary>
    private string[]? DimensionsOf(Dataset dataset)
    {
        var found = ScalesOf(dataset) is { } scales && !scales.Contains(null)
            ? Array.ConvertAll(scales, scale => names.GetValueOrDefault(scale!.Value, ""))
            : dataset.Attributes.Texts("DIMENSION_LABELS");
        return found?.Length == dataset.Shape.Length && !found.Contains("") ? found : null;
    }
}
