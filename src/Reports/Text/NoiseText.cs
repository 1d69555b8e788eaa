namespace GpIdent.Reports;

/// <summary>What a run learnt about the noise, in words.</summary>
internal static class NoiseText
{
    /// <summary>The terminal's paragraph. Empty where nothing was learnt.</summary>
    public static string Render(Identification result) => result.Noise.Count == 0 ? "" : "Noise\n" + PlainText.Table(
        result.Noise.SelectMany(noise => Sensors(noise.Sensors, result.Grid).Select(line => new[] { "", line })
            .Prepend([noise.Field, Level(noise)])));

    public static string Level(FieldNoise noise) => $"about {Numbers.Short(noise.Level, 3)} in each value; {noise.Description}";

    /// <summary>Such as <c>x = 0.5, y = 2</c>.</summary>
    public static string Place(SensorError sensor, Grid grid) => string.Join(", ", grid.Axes.Zip(sensor.Position, Slice.At));

    private static IEnumerable<string> Sensors(IReadOnlyList<SensorError> sensors, Grid grid)
    {
        string Spell(double error, SensorError sensor) => $"{Numbers.Short(error, 2)} (at {Place(sensor, grid)})";
        if (sensors.Any(sensor => sensor.Offset != 0))
        {
            var (low, high) = (sensors.MinBy(sensor => sensor.Offset)!, sensors.MaxBy(sensor => sensor.Offset)!);
            yield return $"the sensors' offsets range from {Spell(low.Offset, low)} to {Spell(high.Offset, high)}";
        }

        if (sensors.MaxBy(sensor => sensor.Drift) is { Drift: > 0 } worst)
        {
            yield return $"the sensors drift by up to {Spell(worst.Drift, worst)}";
        }
    }
}
