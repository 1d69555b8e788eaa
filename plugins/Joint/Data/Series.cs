namespace GpIdent.Plugins.Joint;

/// <summary>One field's measured values, centred and scaled.</summary>
internal sealed class Series
{
    // More positions than this are the pixels of a camera, whose offsets average out, and each would cost the fit a column.
    private const int MostSensors = 100;
    private const int FewestReadingsOfASensor = 4;

    public Series(ObservedField field, IReadOnlyList<ObservedAxis> axes, double[][] levels)
    {
        (Name, IsInput, Values) = (field.Name, field.IsInput, field.Values.ToArray());
        var mean = Mean = Values.Average();
        var spread = Spread = Math.Sqrt(Values.Average(value => (value - mean) * (value - mean)));
        Values = Array.ConvertAll(Values, value => (value - mean) / spread);
        Places = [.. axes.Select((axis, at) => Array.ConvertAll(field.Coordinates[at].ToArray(), z => axis.Levels.Span.BinarySearch(z)))];
        Points = [.. Places.Select((along, axis) => Array.ConvertAll(along, place => levels[axis][place]))];
        var sensors = Lines(axes.Count - 1, MostSensors);
        Sensors = sensors.Length > 0 && Values.Length >= FewestReadingsOfASensor * sensors.Length ? sensors : [];
    }

    public string Name { get; }

    public bool IsInput { get; }

    public double Mean { get; }

    public double Spread { get; }

    public double[] Values { get; }

    /// <summary>Along each axis, the index of every value's coordinate among the axis' levels.</summary>
    public int[][] Places { get; }

    /// <summary>Along each axis, every value's coordinate.</summary>
    public double[][] Points { get; }

    /// <summary>The values of each fixed sensor, in order of position. Empty for a camera or for scattered points.</summary>
    public int[][] Sensors { get; }

    /// <summary>The values that differ only in their coordinate along one axis, line by line. None if there are too many lines.</summary>
    public int[][] Lines(int axis, int most = int.MaxValue)
    {
        var (lines, sizes) = (new Dictionary<long, List<int>>(), Array.ConvertAll(Places, along => along.Max() + 1L));
        for (var value = 0; value < Values.Length && lines.Count <= most; value++)
        {
            long key = 0;
            for (var other = 0; other < Places.Length; other++)
            {
                key = other == axis ? key : (key * sizes[other]) + Places[other][value];
            }

            if (!lines.TryGetValue(key, out var line))
            {
                lines[key] = line = [];
            }

            line.Add(value);
        }

        long[] keys = lines.Count <= most ? [.. lines.Keys] : [];
        Array.Sort(keys);
        return Array.ConvertAll(keys, key => lines[key].ToArray());
    }
}
