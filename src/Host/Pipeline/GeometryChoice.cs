using System.Text.Json;
using GpIdent.Data;
using static System.FormattableString;

namespace GpIdent.Host;

/// <summary>What a curved geometry asks of the data, and adds to the dictionary.</summary>
internal static class GeometryChoice
{
    /// <exception cref="InputException">The axes do not suit the geometry.</exception>
    public static TermSpace SpaceOf(HostOptions host, DataOutline data)
    {
        var (geometry, axes) = (host.Geometry ?? Geometry.Flat, data.Axes.Count - 1);
        var fault = geometry switch
        {
            Geometry.Flat => null,
            Geometry.Polar when axes != 2 => $"it needs two space axes, a radius and then an angle, but the data have {axes}.",
            not Geometry.Polar when axes != 1 => $"it needs one space axis, the radius, but the data have {axes}. For a disc use polar.",
            _ when data.FirstCoordinate < 0 => Invariant($"the radius {data.Axes[0]} starts at {data.FirstCoordinate:G4}. ")
                + $"Keep one side with --crop {data.Axes[0]}=0:, or check the order of the axes.",
            _ => null,
        };
        return fault is null ? new(data.Axes, data.Fields, geometry)
            : throw new InputException($"--geometry {OptionInfo.CamelCase($"{geometry}")}: {fault}");
    }

    /// <summary>In a curved geometry no sum of monomials gives these.</summary>
    public static IEnumerable<Term> Laplacians(TermSpace space, DataOutline data) =>
        space.Geometry == Geometry.Flat ? [] : data.Fields.Except(data.Inputs).Select(field => Term.Parse($"lap({field})").On(space));

    /// <summary>
    /// The warning <c>geometry</c>, where the one space axis was read from something called r and nobody said what it is.
    /// </summary>
    public static Warning[] Hint(Identification result, IEnumerable<Choice> reading) => result.Grid.Rank == 2
        && reading.FirstOrDefault(choice => choice.Key == "--grid x")?.Value is { } source && AxisNames.Word(source) is "r" or "radius"
        && !JsonElement.Parse(result.Configuration).TryGetProperty("geometry", out _)
        ? [new("geometry",
            $"The axis {AxisNames.WithoutUnit(source)} was taken to be straight. If it is a radius, give --geometry cylindrical "
            + "or --geometry spherical; --geometry flat says that it is none.")]
        : [];

    /// <summary>A radius never wraps around, however alike its two ends are.</summary>
    public static Trajectory WithOpenRadius(Trajectory data, Geometry geometry)
    {
        var grid = new Grid([data.Grid.Axes[0].WithBoundary(Boundary.Open), .. data.Grid.Axes.Skip(1)]);
        return geometry == Geometry.Flat ? data : new(grid, data.Fields) { Supplied = data.Supplied };
    }
}
