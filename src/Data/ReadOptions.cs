namespace GpIdent.Data;

/// <summary>What the user knows about a data file. Whatever is left out is worked out from the file, where that is unambiguous.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// The dimensions of the arrays in order, each <c>x</c>, <c>y</c>, <c>z</c> or <c>t</c>.
    /// A dimension that runs over several fields is called <c>field</c>, and one that runs over recordings <c>run</c>.
    /// </summary>
    public IReadOnlyList<string> Axes { get; init; } = [];

    /// <summary>
    /// Coordinates by axis: <c>FIRST:LAST</c>, a list like <c>0,0.5,2</c>, the name of a variable or column, or a file with one vector.
    /// </summary>
    public IReadOnlyDictionary<string, string> Grid { get; init; } = new Dictionary<string, string>();

    /// <summary>The variables or columns to read. If there are none, all that fill the grid are read.</summary>
    public IReadOnlyList<string> Fields { get; init; } = [];

    /// <summary>The variables or columns that are known inputs: they appear in terms but get no equation.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>The space axes that are known to wrap around.</summary>
    public IReadOnlyList<string> Periodic { get; init; } = [];

    /// <summary>The space axes that are known not to wrap around.</summary>
    public IReadOnlyList<string> Open { get; init; } = [];

    /// <summary>Whether isolated spikes are taken for data and left in place.</summary>
    public bool KeepSpikes { get; init; }

    /// <summary>The headings of the columns that are sensors, in which <c>*</c> matches anything. They keep the file's order.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>By axis, the range to keep: <c>LOW:HIGH</c> in numbers or dates, with both ends included. Either may be left out.</summary>
    public IReadOnlyDictionary<string, string> Crop { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// The axis along which several files lie: <c>t</c> if each is one frame, a space axis if each is one sensor.
    /// With <c>run</c> or none, each is a whole recording.
    /// </summary>
    public string? Files { get; init; }

    /// <summary>Values that mean "not measured".</summary>
    public IReadOnlyList<double> Missing { get; init; } = [];

    /// <summary>The zone of the clock times that carry none, such as <c>Europe/Berlin</c>.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Whether the data may lack time. They are then read as one frame.</summary>
    public bool Steady { get; init; }

    internal Boundary BoundaryOf(string axis) =>
        Periodic.Contains(axis) ? Boundary.Periodic : Open.Contains(axis) ? Boundary.Open : Boundary.Unknown;

    /// <summary>Reports together all faults that can be seen without the file.</summary>
    internal void Validate()
    {
        var faults = new List<string>();
        var axes = Axes.Union(Files is null ? [] : [Files]).Where(axis => axis is not (AxisNames.Components or AxisNames.Runs)).ToList();
        if (Axes.Count > 0
            && (!axes.All(AxisNames.IsAxis) || Axes.Distinct().Count() < Axes.Count
                || (!Steady && (!axes.Contains("t") || axes.Count < 2))))
        {
            faults.Add($"--axes {string.Join(',', Axes)}: name each dimension once, with t and one to three of x, y, z, as in --axes t,x.");
        }

        faults.AddRange(Grid.Where(entry => !AxisNames.IsAxis(entry.Key))
            .Select(entry => $"--grid {entry.Key}={entry.Value}: no axis is called \"{entry.Key}\". Use x, y, z or t."));
        faults.AddRange(Periodic.Where(axis => axis is not ("x" or "y" or "z"))
            .Select(axis => $"--periodic {axis}: only the space axes x, y and z can be periodic."));
        faults.AddRange(
            Open.Where(axis => !AxisNames.IsAxis(axis)).Select(axis => $"--open {axis}: no axis is called \"{axis}\". Use x, y or z."));
        faults.AddRange(Periodic.Intersect(Open).Select(axis => $"Axis {axis} is given as both --periodic and --open. Keep one."));
        faults.AddRange(Crop.Where(entry => !AxisNames.IsAxis(entry.Key) || Data.Crop.Parse(entry.Value) is null).Select(entry =>
            $"--crop {entry.Key}={entry.Value}: write it like x=0.1:0.6, t=120: or t=2024-06-01:2024-06-30, for x, y, z or t."));
        if (Files is not (null or AxisNames.Runs) && !AxisNames.IsAxis(Files))
        {
            faults.Add($"--files {Files}: give x if each file is one sensor, t if each is one frame, or run if each is a recording.");
        }

        if (TimeZone is not null && !TimeZoneInfo.TryFindSystemTimeZoneById(TimeZone, out _))
        {
            faults.Add($"--time-zone {TimeZone}: this machine knows no such zone. Name one like Europe/Berlin, America/Denver or UTC.");
        }

        if (faults.Count > 0)
        {
            throw new InputException(faults);
        }
    }
}
