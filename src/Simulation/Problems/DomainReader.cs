using System.Text.Json;

namespace GpIdent.Simulation;

/// <summary>Reads the keys of a problem that describe its grid: space, time, observe and geometry.</summary>
internal static class DomainReader
{
    public const int MostValues = 1 << 28;
    public const int MostFramePoints = 1 << 24;

    /// <summary>The grid to solve on and the observed part of it, or null after a fault.</summary>
    public static (Grid Domain, Grid Observed)? Read(JsonPlace root, int fieldCount)
    {
        var (space, constants) = (root["space"], new FormulaParser([]));
        if (space.IsObject("""{ "x": { "from": 0, "to": 1, "points": 128 } }""", "x", "y", "z") && space.Keys().Length == 0)
        {
            space.Fault("there is no axis. Give one to three of x, y and z.");
        }

        Axis?[] read = [.. SpaceAxes(root).Select(name => ReadAxis(space[name], name, constants)), ReadAxis(root["time"], "t", constants)];
        var observe = root["observe"];
        if (observe.Exists)
        {
            observe.IsObject("""{ "x": [-1, 1] }""", SpaceAxes(root));
        }

        var observed =
            read.Select(axis => axis is { IsTime: false } && observe[axis.Name].Exists ? Crop(observe[axis.Name], axis, constants) : axis)
            .OfType<Axis>().ToArray();
        if (observed.Length < Math.Max(2, read.Length))
        {
            return null;
        }

        var points = read[..^1].Aggregate(1.0, (product, axis) => product * axis!.Count);
        if (points > MostFramePoints || points * read[^1]!.Count * fieldCount > MostValues)
        {
            var shape = string.Join("×", read.Select(axis => axis!.Count));
            space.Fault($"a grid of {shape} is too large. "
                + $"The limits are {MostFramePoints} points in space and {MostValues} values in all. Use fewer points.");
            return null;
        }

        return (new(read!), new(observed));
    }

    /// <summary>The geometry, which must suit the grid if that could be read.</summary>
    public static Geometry ReadGeometry(JsonPlace place, Grid? domain)
    {
        string[] names = ["flat", "cylindrical", "spherical", "polar"];
        var geometry = (Geometry)Array.IndexOf(names, place.Exists ? place.Text() ?? names[0] : names[0]);
        if (!Enum.IsDefined(geometry))
        {
            place.Expected($"one of {string.Join(", ", names)}");
            return Geometry.Flat;
        }

        if (geometry == Geometry.Flat || domain is null)
        {
            return geometry;
        }

        if (domain.Rank != (geometry == Geometry.Polar ? 3 : 2))
        {
            place.Fault(
                geometry == Geometry.Polar ? "give two space axes: the radius x and the angle y." : "give one space axis: the radius.");
        }
        else if (domain.Axes[0] is { IsPeriodic: true } or { Start: < 0 })
        {
            place.Fault($"the radius {domain.Axes[0].Name} must start at 0 or above and have ends, as in \"boundary\": \"no-flux,fixed\".");
        }
        else if (geometry == Geometry.Polar && End.AtCentre(geometry, domain.Axes[0]) is not null && !End.IsFullTurn(domain.Axes[1]))
        {
            place.Fault("a grid that holds the centre needs a periodic angle from 0 to 2*pi. For a sector, start the radius further out.");
        }

        return geometry;
    }

    /// <summary>The names of the space axes, in the order of a grid.</summary>
    public static string[] SpaceAxes(JsonPlace root) =>
        [.. root["space"].Keys().Where(key => key is "x" or "y" or "z").Order(StringComparer.Ordinal)];

    /// <summary>A number, or a formula without coordinates such as "2*pi".</summary>
    public static double? Number(JsonPlace place, FormulaParser constants)
    {
        var value = place.Formula(constants) is var (formula, _) ? new FormulaProfile(formula, new([])).At(0)[0] : (double?)null;
        if (value is null || Math.Abs(value.Value) < 1e100)
        {
            return value;
        }

        place.Expected("a finite number below 1e100");
        return null;
    }

    private static Axis? ReadAxis(JsonPlace place, string name, FormulaParser constants)
    {
        var isTime = name == "t";
        if (!place.IsObject(
            """{ "from": 0, "to": 1, "points": 128 }""",
            isTime ? ["from", "to", "points"] : ["from", "to", "points", "periodic", "boundary"]))
        {
            return null;
        }

        var (periodic, hasEnds) = (place["periodic"], isTime || place["boundary"].Exists);
        if (!isTime && periodic.Exists && periodic.Value.ValueKind != (hasEnds ? JsonValueKind.False : JsonValueKind.True))
        {
            periodic.Fault(hasEnds
                ? "an axis with a \"boundary\" is not periodic. Keep one of the two keys."
                : "an axis is periodic unless it has ends, as in \"boundary\": \"fixed,no-flux\". For ends that let everything through, "
                    + $"solve on a wider periodic axis and keep a part of it with \"observe\": {{ \"{name}\": [FIRST, LAST] }}.");
        }

        var stated = (Number(place["from"], constants), Number(place["to"], constants), place["points"].Whole(2));
        if (stated is not ({ } from, { } to, { } points))
        {
            return null;
        }

        var step = (to - from) / (hasEnds ? points - 1 : points);
        if (step > 1e-100 && step > 1e-14 * Math.Abs(from))
        {
            return new(name, from, step, points, hasEnds && !isTime ? Boundary.Open : Boundary.Periodic);
        }

        place.Fault(FormattableString.Invariant($"the axis runs from {from} to {to}. Make \"to\" clearly larger than \"from\"."));
        return null;
    }

    private static Axis? Crop(JsonPlace place, Axis axis, FormulaParser constants)
    {
        if (place.Value.ValueKind != JsonValueKind.Array || place.Value.GetArrayLength() != 2)
        {
            place.Expected("a list of two numbers, the first and the last coordinate");
            return null;
        }

        var ends = place.Value.EnumerateArray().Select((end, i) => Number(new(end, $"{place.Path}[{i}]", place.Faults), constants))
            .ToArray();
        if (ends is not [{ } low, { } high])
        {
            return null;
        }

        var first = Math.Max(0, Math.Ceiling(((low - axis.Start) / axis.Step) - 1e-9));
        var last = Math.Min(axis.Count - 1, Math.Floor(((high - axis.Start) / axis.Step) + 1e-9));
        if (last > first)
        {
            return new(axis.Name, axis[(int)first], axis.Step, (int)(last - first) + 1, Boundary.Open);
        }

        place.Fault(FormattableString.Invariant(
            $"fewer than two grid points lie from {low} to {high}. Give an ascending range between {axis.Start:G6} and {axis.End:G6}."));
        return null;
    }
}
