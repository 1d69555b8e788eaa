using System.Globalization;

namespace GpIdent.Simulation;

/// <summary>The part of a field that an instrument sees, written like <c>sensors:20</c>, <c>frames:6</c> or <c>points:2000</c>.</summary>
internal sealed record Sampling(string Kind, int Count)
{
    public const string Examples = "sensors:20, frames:6 or points:2000";

    /// <summary>How far a sensor may stand from its even place, in gaps between sensors.</summary>
    private const double Unevenness = 0.3;

    /// <summary>Null if the text is no sampling.</summary>
    public static Sampling? Parse(string text) => text.Split(':') is [var kind and ("sensors" or "frames" or "points"), var number]
        && int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count >= 2
            ? new(kind, count)
            : null;

    /// <summary>The values that are seen. All fields are seen at the same points.</summary>
    public Observations Of(Trajectory whole, long seed)
    {
        // The complement keeps the places apart from the noise of the same seed.
        var isSeen = Mask(whole.Grid, new SeededRandom(~seed));
        int[] seen = [.. Enumerable.Range(0, isSeen.Length).Where(point => isSeen[point])];
        ReadOnlyMemory<double>[] coordinates = [.. whole.Grid.Axes.Select((axis, at) => (ReadOnlyMemory<double>)Array.ConvertAll(
            seen, point => axis.Start + (point / whole.Grid.Stride(at) % axis.Count * axis.Step)))];
        return Observations.AtPoints(
            [.. whole.Grid.Axes.Select(axis => axis.Name)],
            [.. whole.Fields.Select(field => new ObservedField(
                field.Name, coordinates, Array.ConvertAll(seen, point => field.Values.Span[point])) { IsInput = field.IsInput })]);
    }

    public override string ToString() => FormattableString.Invariant($"{Count} {Kind}");

    private static int[] Scattered(int among, int count, SeededRandom random) =>
        [.. Enumerable.Range(0, among).Select(place => (Place: place, Lot: random.Uniform())).OrderBy(entry => entry.Lot)
            .Take(count).Select(entry => entry.Place)];

    private int[] Spaced(int among, Func<double> shift) => [.. Enumerable.Range(0, Count)
        .Select(at => (int)Math.Clamp(Math.Round((at + shift()) * (among - 1) / (Count - 1)), 0, among - 1))];

    private bool[] Mask(Grid grid, SeededRandom random)
    {
        var (frames, places) = (grid.Time.Count, grid.PointCount / grid.Time.Count);
        var seen = Kind switch
        {
            "points" => Scattered(grid.PointCount, Count, random),
            "frames" => Spaced(frames, () => 0).SelectMany(frame => Enumerable.Range(0, places).Select(place => (place * frames) + frame)),
            _ => (grid.Axes.Count == 2 ? Spaced(places, () => random.Uniform(-Unevenness, Unevenness)) : Scattered(places, Count, random))
                .SelectMany(place => Enumerable.Range(place * frames, frames)),
        };
        var mask = new bool[grid.PointCount];
        foreach (var point in seen)
        {
            mask[point] = true;
        }

        return mask;
    }
}
