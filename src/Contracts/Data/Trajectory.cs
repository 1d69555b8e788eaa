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

    private void RequireFullGrid(string name, int length)
    {
        if (length != Grid.PointCount)
        {
            throw new InputException($"{name} has {length} values, but the grid {Grid} has {Grid.PointCount} points. Make them agree.");
        }
    }
}
