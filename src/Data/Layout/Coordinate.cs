namespace GpIdent.Data;

/// <summary>How firmly coordinates are tied to their axis.</summary>
internal enum Standing
{
    Unnamed,
    Suggested,
    Spelt,
    Stated,
}

/// <summary>Something that can give the coordinates along an axis.</summary>
/// <param name="Source">Where they come from, for people to read.</param>
/// <param name="Length">How many there are. Null for a range or a step, which suit any length.</param>
/// <param name="Values">Gives them for an axis of some length.</param>
internal sealed record Coordinate(string Source, long? Length, Func<int, double[]> Values)
{
    public string? Axis { get; init; }

    public Standing Standing { get; init; }

    public Variable? Variable { get; init; }

    /// <summary>The one dimension of <see cref="Variable"/> along which it varies.</summary>
    public int Along { get; init; }

    /// <summary>The coordinates in a vector or a meshgrid. Null for any other variable.</summary>
    public static Coordinate? From(Variable variable)
    {
        var squeezed = variable.Squeezed();
        if (!variable.IsNumeric || variable.Size == 0 || squeezed.Rank is 0 or > 4)
        {
            return null;
        }

        if (squeezed.Rank == 1)
        {
            return new(variable.Name, squeezed.Shape[0], _ => squeezed.ReadAll()) { Variable = squeezed };
        }

        return Meshgrid.Reduce(squeezed) is var (along, values)
            ? new(variable.Name, values.Length, _ => values) { Variable = squeezed, Along = along }
            : null;
    }

    /// <summary>Whether these can be the coordinates along a dimension of an array.</summary>
    public bool Fits(Variable array, int dimension) => Length is null
        || (Length == array.Shape[dimension]
            && (!IsMeshgridOf(array) || Along == dimension)
            && (Variable?.Dimensions is null || array.Dimensions is null || Variable.Dimensions[Along] == array.Dimensions[dimension]));

    public bool IsMeshgridOf(Variable array) => Variable?.Shape.SequenceEqual(array.Shape) == true;
}
