namespace GpIdent.Data;

/// <summary>
/// Settles which dimension of an array is which axis, and where its coordinates come from. It never guesses between equals.
/// </summary>
/// <param name="array">An array without dimensions of length 1.</param>
/// <param name="coordinates">All that could give coordinates.</param>
/// <param name="isSteady">Whether the array has no time.</param>
internal sealed class AxisMatcher(Variable array, IReadOnlyList<Coordinate> coordinates, bool isSteady = false)
{
    /// <summary>A first dimension this many times as long as the others is proposed as time.</summary>
    private const int LongRecord = 8;

    private IEnumerable<int> Dimensions => Enumerable.Range(0, array.Rank);

    /// <summary>Whether the file has named coordinates for each dimension, in some order.</summary>
    public bool IsCovered => Assignments().Any(names => names.All(name => name is not null && Locator(name)?.Length is not null));

    /// <summary>The axis and the coordinates of each dimension.</summary>
    /// <param name="declared">The value of <c>--axes</c>, or nothing.</param>
    public (string Axis, Coordinate Coordinate)[] Match(IReadOnlyList<string> declared)
    {
        var names = declared.Count > 0 ? Checked([.. declared]) : Inferred();
        var chosen = Dimensions.Select(dimension => Choose(names, dimension)).ToArray();
        var lacking = Dimensions.Where(dimension => chosen[dimension] is null).ToList();
        if (lacking is [var extra] && declared.Count == 0 && array.Rank > 2 && names[extra] != "t"
            && array.Shape[extra] <= FileLayout.MostUnnamedFields)
        {
            var order = string.Join(',', names.Select((name, dimension) => dimension == extra ? AxisNames.Components : name));
            throw Ambiguity.Of(
                $"{array} has no coordinates for its dimension of {array.Shape[extra]}. Give --axes {order} if that runs over fields, "
                + $"or --grid {names[extra]}=FIRST:LAST if it is an axis.",
                "--axes",
                order);
        }

        if (lacking.Count > 0)
        {
            var unfit = coordinates.Where(other => other.Length is not null && !chosen.Contains(other))
                .Select(other => $"{other.Source} ({other.Length})").ToList();
            throw Ambiguity.Of(
                $"{array} has no coordinates for {string.Join(" and ", lacking.Select(d => $"{names[d]} ({array.Shape[d]} points)"))}"
                + (unfit.Count == 0 ? ". " : $", and they cannot be told from the vectors {Wording.List(unfit)}. ")
                + $"Give {string.Join(' ', Ranges(lacking.Select(dimension => names[dimension])))}, "
                + "or a list, a variable or a file in place of the range.",
                Ranges(lacking.Select(dimension => names[dimension])));
        }

        // The one space axis is x, unless the file or the user gave it another letter.
        var space = Array.FindIndex(names, name => name != "t");
        if (array.Rank == (isSteady ? 1 : 2) && declared.Count == 0 && chosen[space]!.Standing < Standing.Spelt
            && chosen[space]!.Length is not null
            && AxisNames.Spelt(array.Dimensions?[space] ?? "") is null)
        {
            names[space] = "x";
        }

        return [.. names.Zip(chosen, (name, coordinate) => (name, coordinate!))];
    }

    private string[] Checked(string[] names)
    {
        var flag = $"--axes {string.Join(',', names)}";
        if (names.Length != array.Rank)
        {
            throw new InputException($"{flag} names {names.Length} dimensions, but {array} has {array.Rank}. Name each dimension once.");
        }

        var own = Dimensions.Select(dimension => AxisNames.Spelt(array.Dimensions?[dimension] ?? "")).ToArray();
        if (Dimensions.Any(dimension => own[dimension] is { } axis && axis != names[dimension] && names.Contains(axis)))
        {
            throw new InputException(
                $"{flag} contradicts the file, which gives {array} the dimensions "
                + $"({Wording.List(array.Dimensions!.Select(Wording.Printable))}). Leave --axes out.");
        }

        var locators = names.Select(Locator).ToArray();
        if (Dimensions.All(d => locators[d] is not { Standing: >= Standing.Suggested } locator || locator.Fits(array, d)
            || (locator.Standing == Standing.Suggested && !names.Contains(OwnerOf(d, names)))))
        {
            return names;
        }

        var expected = Dimensions.Select(dimension => locators[dimension]?.Length ?? array.Shape[dimension]).ToArray();
        var fitting = Assignments().FirstOrDefault(order => order.Order().SequenceEqual(names.Order()));
        throw new InputException(
            (expected.SequenceEqual(array.Shape)
                ? $"{flag} contradicts the file's meshgrids or dimensions, which vary the other way. "
                : $"With {flag} the coordinates call for a {Wording.Shape(expected)} array, "
                    + $"but {array.Name} is {Wording.Shape(array.Shape)}. ")
            + (fitting is null ? "Check --axes and --grid." : $"Use --axes {string.Join(',', fitting)}."));
    }

    /// <summary>Another of the declared axes whose named coordinates fit a dimension.</summary>
    private string? OwnerOf(int dimension, string[] names) =>
        names.FirstOrDefault(name =>
            name != names[dimension] && Locator(name) is { Length: not null } locator && locator.Fits(array, dimension));

    private string[] Inferred()
    {
        var ranked = Assignments().GroupBy(Weight).MaxBy(equals => equals.Key)!.ToList();
        var names = ranked[0];
        var free = Dimensions.Where(dimension => names[dimension] is null).ToList();
        if (isSteady)
        {
            var order = string.Join(',', AxisNames.All.Take(array.Rank));
            free.ForEach(dimension => names[dimension] = AxisNames.All.First(axis => !names.Contains(axis)));
            return ranked.Count == 1 && free.Count < 2 ? (string[])names! : throw Ambiguity.Of(
                $"The axes of {array} cannot be told apart. Name the dimensions in order, as in --axes {order}.", "--axes", order);
        }

        if (ranked.Count > 1 || (!names.Contains("t") && free.Count > 1) || (free.Count > 1 && array.Dimensions is null))
        {
            var space = AxisNames.All.Take(array.Rank - 1).ToList();
            var isLong = array.Shape[0] > LongRecord * array.Shape[1..].Max();
            var cause = ranked.Count > 1 && array.Shape.Distinct().Count() < array.Rank
                ? $"it is {(array.Rank == 2 ? "square" : "equally long in several dimensions")}, so the order of its axes is ambiguous"
                : "the file does not say which dimension is which";
            var ranges = Ranges(
                space.Append("t").Where(axis => Locator(axis) is null && coordinates.All(other => other.Standing != Standing.Unnamed)));
            throw Ambiguity.Of(
                $"The axes of {array} cannot be told apart: {cause}. Name the dimensions in order, "
                + $"as in --axes {string.Join(',', space)},t or --axes t,{string.Join(',', space)}"
                + (ranges.Length > 0 ? $", and give the coordinates with {string.Join(' ', ranges)}." : "."),
                ["--axes", string.Join(',', isLong ? space.Prepend("t") : space.Append("t")), .. ranges]);
        }

        if (!names.Contains("t") && free.Count == 0)
        {
            throw new InputException(
                $"{array} has no time axis: its dimensions match {string.Join(" and ", names)}. If one of them is time, "
                + "say which with --axes and --grid t=VARIABLE." + SteadyData.Hint);
        }

        foreach (var dimension in free)
        {
            names[dimension] = names.Contains("t") ? AxisNames.All.First(axis => !names.Contains(axis)) : "t";
        }

        return names!;
    }

    /// <summary>Every way to give axes to dimensions that the coordinates allow. A dimension may stay without one.</summary>
    private List<string?[]> Assignments()
    {
        List<string?[]> assignments = [new string?[array.Rank]];
        foreach (var axis in AxisNames.All)
        {
            var allowed = Allowed(axis);
            assignments.AddRange([.. assignments.SelectMany(names => allowed.Where(dimension => names[dimension] is null)
                .Select(dimension => names.Select((name, i) => i == dimension ? axis : name).ToArray()))]);
        }

        return assignments;
    }

    private List<int> Allowed(string axis)
    {
        var locator = Locator(axis);
        var named = Dimensions.Where(dimension => AxisNames.Suggested(array.Dimensions?[dimension] ?? "") == axis).ToList();
        var fitting = Dimensions.Where(dimension => locator?.Fits(array, dimension) == true).ToList();
        return named.Count > 0 && (locator is not { Standing: Standing.Stated } || named.Intersect(fitting).Any()) ? named : fitting;
    }

    /// <summary>Stated axes count most, then time, then firm names before loose ones, then x before y before z.</summary>
    private int Weight(string?[] names) => names.OfType<string>().Sum(axis =>
        (Stated(axis) is null ? 0 : 1000) + (axis == "t" ? 200 : 100 + ('z' - axis[0]))
        + (10 * (int)(Locator(axis)?.Standing ?? Standing.Spelt)) + (Locator(axis) is { Length: null } ? -15 : 0));

    private Coordinate? Stated(string axis) =>
        coordinates.FirstOrDefault(candidate => candidate.Axis == axis && candidate.Standing == Standing.Stated);

    /// <summary>
    /// The coordinates that say most about where an axis lies. A stated range says nothing, so the file's own come first.
    /// </summary>
    private Coordinate? Locator(string axis) => coordinates.Where(candidate => candidate.Axis == axis).MaxBy(candidate => (
        candidate is { Standing: Standing.Stated, Length: not null },
        candidate.Length is not null && Dimensions.Any(dimension => candidate.Fits(array, dimension)),
        candidate.Standing == Standing.Stated,
        candidate.Length is not null,
        candidate.Variable?.Parent == array.Parent,
        candidate.IsMeshgridOf(array),
        (candidate.Standing, candidate.Variable?.ShortName == axis)));

    private Coordinate? Choose(string[] names, int dimension)
    {
        var axis = names[dimension];
        if (Stated(axis) is { } stated)
        {
            return stated.Fits(array, dimension) ? stated : throw new InputException(
                $"--grid {axis}={stated.Source} has {stated.Length} coordinates, which do not fit {axis} of {array}. "
                + "Check --grid and --axes.");
        }

        var locator = Locator(axis);
        if (locator is { Length: not null } && locator.Fits(array, dimension))
        {
            return locator;
        }

        var fitting = coordinates
            .Where(other => other is { Length: not null, Standing: not Standing.Stated } && other.Fits(array, dimension))
            .Where(other => other.Standing != Standing.Spelt || !names.Contains(other.Axis)).ToList();
        var own = fitting.Find(other => other.Variable?.ShortName == array.Dimensions?[dimension]);
        var isOnlyOfItsLength = array.Dimensions is not null || array.Shape.Count(length => length == array.Shape[dimension]) == 1;
        return own
            ?? (isOnlyOfItsLength && fitting.FindAll(IsMonotonic) is [var only] ? only : locator is { Length: null } ? locator : null);
    }

    private static string[] Ranges(IEnumerable<string> axes) => [.. axes.SelectMany(axis => new[] { "--grid", $"{axis}=FIRST:LAST" })];

    private static bool IsMonotonic(Coordinate coordinate)
    {
        var values = coordinate.Values(0);
        return values.Zip(values.Skip(1)).All(pair => (pair.Second - pair.First) * (values[^1] - values[0]) > 0);
    }
}
