namespace GpIdent.Host;

/// <summary>Refuses data from which no method could find an equation.</summary>
internal static class DataChecks
{
    /// <summary>Fewer points than this cannot tell noise from signal, which takes a fourth difference.</summary>
    public const int FewestPoints = 5;

    public const string OnlyInputs = "Every field is an input, so there is no equation to find. Leave at least one field out of --input.";

    public static void RequireFinite(Trajectory data)
    {
        var arrays = data.Fields.Select(field => (field.Name, field.Values))
            .Concat(data.Supplied.Select(derivative => (Name: derivative.Factor.ToString(), derivative.Values)));
        foreach (var (name, values) in arrays)
        {
            if (Finite.FirstOther(values.Span) is var point and >= 0)
            {
                var position = data.Grid.Axes.Select((axis, at) => $"{axis.Name}[{point / data.Grid.Stride(at) % axis.Count}]");
                throw new InputException(
                    $"{name} is not a finite number at {string.Join(", ", position)}. Fill its gaps, or read it from a file, which does.");
            }
        }
    }

    public static void RequireUsable(Trajectory data, TermDictionary dictionary, ISlicedBasis? slices)
    {
        var faults = new List<string>();
        Factor[] factors = [.. dictionary.AllTerms.SelectMany(term => term.Factors).Concat(dictionary.LeftSides).Distinct()];
        foreach (var axis in data.Grid.Axes.Where(axis => !(axis.IsTime && dictionary.IsSteady)))
        {
            var least = Math.Max(FewestPoints, factors.Select(factor => factor.OrderAlong(axis) + 1).DefaultIfEmpty().Max());
            if (axis.Count < least)
            {
                faults.Add($"Axis {axis.Name} has {axis.Count} point{(axis.Count == 1 ? "" : "s")}, but the minimum is {least}. "
                    + (least > FewestPoints ? "Record more, or lower dictionary.maxDerivative." : "Record more."));
            }
        }

        faults.AddRange(data.Fields.SelectMany(field => Constant(field.Name, field.Values.Span)));
        if (dictionary.LeftSides.Count == 0)
        {
            faults.Add(OnlyInputs);
        }

        if (slices is not null && data.Grid.IndexOf(slices.Along) < 0)
        {
            faults.Add($"basis.along: the data have no axis {slices.Along}. "
                + $"Use one of {string.Join(", ", data.Grid.Axes.Select(axis => axis.Name))}.");
        }

        foreach (var supplied in data.Supplied.Select(derivative => derivative.Factor))
        {
            if (supplied.Order == 0 || !data.Fields.Any(field => field.Name == supplied.Field)
                || data.Grid.Axes.Sum(supplied.OrderAlong) < supplied.Order)
            {
                faults.Add(
                    $"The supplied {supplied} is no derivative of a field along the axes of the grid {data.Grid}. Rename or remove it.");
            }
        }

        if (faults.Count > 0)
        {
            throw new InputException(faults);
        }
    }

    /// <summary>The fault of a field that has one value everywhere, or none.</summary>
    public static string[] Constant(string field, ReadOnlySpan<double> values) => Varies(values) ? [] :
    [
        FormattableString.Invariant($"The field {field} is constant: all its values are {values[0]:G6}. ")
            + "No equation can be told from that. Choose the fields that vary with --field.",
    ];

    /// <summary>Whether a field is the same in every frame.</summary>
    public static bool IsSteady(Grid grid, Field field)
    {
        for (var start = 0; start < grid.PointCount; start += grid.Time.Count)
        {
            if (Varies(field.Values.Span.Slice(start, grid.Time.Count)))
            {
                return false;
            }
        }

        return true;
    }

    // Resampling or filling a constant leaves it a few roundings from constant.
    private static bool Varies(ReadOnlySpan<double> values)
    {
        var tolerance = 1e-14 * Math.Abs(values[0]);
        foreach (var value in values)
        {
            if (Math.Abs(value - values[0]) > tolerance)
            {
                return true;
            }
        }

        return false;
    }
}
