using System.Globalization;

namespace GpIdent.Data;

/// <summary>Collects all that could give coordinates: the <c>--grid</c> flags, and a file's vectors, meshgrids and steps.</summary>
internal static class CoordinateSearch
{
    public static List<Coordinate> Find(string path, Contents contents, ReadOptions options, RunContext context)
    {
        var found = options.Grid
            .Select(flag => Stated(flag.Key, flag.Value, path, contents, context) with { Axis = flag.Key, Standing = Standing.Stated })
            .ToList();
        var taken = options.Fields.Concat(options.Inputs).SelectMany(contents.Find).Select(variable => variable.Name)
            .Concat(found.Select(coordinate => coordinate.Variable?.Name)).ToHashSet();
        var cells = contents.Variables.Where(variable => variable.Name.EndsWith('}')).GroupBy(variable => variable.Parent)
            .Where(cell => cell.Count() is >= 2 and <= 4 && cell.All(member => member.Rank == 1))
            .ToDictionary(cell => cell.Key, cell => cell.ToList());
        foreach (var variable in contents.Variables.Where(variable => variable.IsNumeric && !taken.Contains(variable.Name)))
        {
            var spelt = AxisNames.Spelt(variable.ShortName) ?? (variable.DeclaredAxis == "t" ? "t" : null);
            var axis = spelt ?? variable.DeclaredAxis ?? AxisNames.Suggested(variable.ShortName) ?? Curved(variable, contents);
            if (axis is null && cells.TryGetValue(variable.Parent, out var cell))
            {
                // A cell of grids lists the space axes, then time.
                axis = ReferenceEquals(variable, cell[^1]) ? "t" : AxisNames.All[cell.IndexOf(variable)];
            }

            if ((axis is not null || variable.Rank == 1) && Coordinate.From(variable) is { } coordinate)
            {
                var standing = spelt is not null ? Standing.Spelt : axis is null ? Standing.Unnamed : Standing.Suggested;
                found.Add(coordinate with { Axis = axis, Standing = standing });
            }
            else if (variable.Size == 1 && variable.ShortName is "dx" or "dy" or "dz" or "dt" && variable.ReadAll() is [var step and > 0])
            {
                found.Add(new($"0 in steps of {variable.Name} = {Wording.Number(step)}", null, count => Steps(0, step, count))
                {
                    Axis = variable.ShortName[1..],
                    Standing = Standing.Suggested,
                });
            }
        }

        return found;
    }

    /// <summary>Whether the value of <c>--grid</c> gives numbers, as a range or a list, and not a name.</summary>
    public static bool IsNumbers(string source) =>
        source.Split(':', ',') is { Length: > 1 } parts && parts.All(part => TryNumber(part, out _));

    /// <summary>The coordinates that <c>--grid</c> gives.</summary>
    public static Coordinate Stated(string axis, string source, string path, Contents contents, RunContext context)
    {
        var flag = $"--grid {axis}={source}";
        if (source.Split(':') is [var from, var to] && TryNumber(from, out var first) && TryNumber(to, out var last))
        {
            return first != last && double.IsFinite(last - first)
                ? new(source, null, count => Steps(first, (last - first) / (count - 1), count))
                : throw new InputException($"{flag}: the first and last coordinates must be finite and differ.");
        }

        if (IsNumbers(source) && !source.Contains(':', StringComparison.Ordinal))
        {
            var list = Array.ConvertAll(source.Split(','), number => double.Parse(number, CultureInfo.InvariantCulture));
            return new(source, list.Length, _ => list);
        }

        if (contents.Find(source) is [var variable, .. var others])
        {
            return (others.Count == 0 ? Coordinate.From(variable) : null) ?? throw new InputException(
                $"{flag} names {Wording.List(others.Prepend(variable).Select(named => named.ToString()))}, "
                + "which is not one vector or meshgrid. Name the variable that holds the coordinates.");
        }

        var beside = Path.Combine(Path.GetDirectoryName(path) ?? "", source);
        var file = File.Exists(source) ? source : File.Exists(beside) ? beside : throw new InputException(
            $"{flag} is not a range like 0:1, a list like 0,0.5,2, a variable of the file, or a file in this folder or beside the data. "
            + $"The file holds {contents.Listing()}.");
        return FileFormats.Guard(file, () =>
        {
            using var side = FileFormats.Open(file, new ReadOptions(), new RunContext { Cancellation = context.Cancellation });
            var numeric = side.Variables.Where(candidate => candidate.IsNumeric && candidate.Rank > 0).ToList();
            var named = numeric.Count == 1 ? numeric : numeric.FindAll(candidate => AxisNames.Suggested(candidate.ShortName) == axis);
            var coordinate = (named.Count == 1 ? Coordinate.From(named[0]) : null)
                ?? throw new InputException($"{flag} needs a file with one vector, but this one holds {side.Listing()}.");
            var values = coordinate.Values(0);
            var foreign = coordinate.Variable! with { Name = "", Dimensions = null };
            return coordinate with { Source = source, Values = _ => values, Variable = foreign };
        });
    }

    // Only among arrays, and only where no x is named: in a table, r and theta are as likely to be a rate and a water content.
    private static string? Curved(Variable variable, Contents contents) =>
        variable is { Rank: 1, ShortName: "r" or "theta" or "phi" or "angle" }
            && contents.Variables.Any(other => other is { Rank: 1, ShortName: "r" })
            && contents.Variables.Any(other => other.Rank > 1)
            && !contents.Variables.Any(other => other.Rank == 1 && AxisNames.Suggested(other.ShortName) is "x" or "y")
            ? variable.ShortName == "r" ? "x" : "y" : null;

    private static bool TryNumber(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    private static double[] Steps(double first, double step, int count) => [.. Enumerable.Range(0, count).Select(i => first + (i * step))];
}
