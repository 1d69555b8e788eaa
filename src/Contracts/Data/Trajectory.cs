namespace GpIdent;

/// <summary>One recording: any number of fields on one grid.</summary>
public sealed class Trajectory
{
    /// <summary>Creates a trajectory.</summary>
    /// <exception cref="InputException">A field is misnamed, repeated or does not fill the grid.</exception>
    public Trajectory(Grid grid, params IEnumerable<Field> fields)
    {
        ArgumentNullException.ThrowIfNull(grid);
        Grid = grid;
        Fields = [.. fields];
        if (Fields.Count == 0)
        {
            throw new InputException("The trajectory has no field. Give it at least one.");
        }

        var names = new HashSet<string>();
        foreach (var field in Fields)
        {
            if (!Factor.IsFieldName(field.Name) || !names.Add(field.Name))
            {
                throw new InputException($"A field is called \"{field.Name}\". Give each field its own name, made of letters only.");
            }

            RequireFullGrid(field.Name, field.Values.Length);
        }
    }

    /// <summary>Where the fields were recorded.</summary>
    public Grid Grid { get; }

    /// <summary>The fields, in the order in which their equations are listed.</summary>
    public IReadOnlyList<Field> Fields { get; }

    /// <summary>Derivatives that the user computed.</summary>
    public IReadOnlyList<SuppliedDerivative> Supplied
    {
        get;
        init
        {
            field = [.. value];
            foreach (var derivative in field)
            {
                RequireFullGrid(derivative.Factor.ToString(), derivative.Values.Length);
            }
        }
    } = [];

    /// <summary>The field with this name.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public Field this[string name] =>
        Fields.FirstOrDefault(candidate => candidate.Name == name) ?? throw new KeyNotFoundException($"No field is called \"{name}\".");

    /// <summary>A copy of some consecutive frames.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The range is empty, or reaches past the frames.</exception>
    public Trajectory Frames(IndexRange frames)
    {
        var (time, lines) = (Grid.Time, Grid.PointCount / Grid.Time.Count);
        if (frames.Start < 0 || frames.Count < 1 || frames.Count > time.Count - frames.Start)
        {
            throw new ArgumentOutOfRangeException(nameof(frames), frames, $"There are {time.Count} frames.");
        }

        double[] Cut(ReadOnlyMemory<double> values)
        {
            var kept = new double[lines * frames.Count];
            for (var line = 0; line < lines; line++)
            {
                values.Slice((line * time.Count) + frames.Start, frames.Count).CopyTo(kept.AsMemory(line * frames.Count));
            }

            return kept;
        }

        int[] Moved(ReadOnlyMemory<int> points) => [.. points.ToArray().Select(point => Math.DivRem(point, time.Count))
            .Where(at => at.Remainder >= frames.Start && at.Remainder < frames.End)
            .Select(at => (at.Quotient * frames.Count) + at.Remainder - frames.Start)];
        var grid = new Grid([.. Grid.Axes.SkipLast(1), new(time.Name, time[frames.Start], time.Step, frames.Count)]);
        return new(grid, Fields.Select(field => field with { Values = Cut(field.Values), Filled = Moved(field.Filled) }))
        {
            Supplied = [.. Supplied.Select(derivative => derivative with { Values = Cut(derivative.Values) })],
        };
    }

    private void RequireFullGrid(string name, int length)
    {
        if (length != Grid.PointCount)
        {
            throw new InputException($"{name} has {length} values, but the grid {Grid} has {Grid.PointCount} points. Make them agree.");
        }
    }
}
