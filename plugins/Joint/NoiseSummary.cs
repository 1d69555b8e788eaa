namespace GpIdent.Plugins.Joint;

/// <summary>Says what a fit takes for noise and for the sensors' own errors.</summary>
internal static class NoiseSummary
{
    /// <summary>An error below this share of the noise is not worth a word.</summary>
    private const double Slight = 0.1;

    /// <param name="record">The data.</param>
    /// <param name="closest">The fit whose residuals are noise.</param>
    /// <param name="freedom">For each field, how many values that fit used up.</param>
    /// <param name="shown">The fit whose sensors' errors are reported.</param>
    public static FieldNoise[] Of(Record record, Reconstruction closest, double[] freedom, Reconstruction shown) =>
        [.. record.Fields.Select((series, field) =>
    {
        var (law, errors) = (closest.Readings[field].Law.ToArray(), closest.Readings[field].SensorErrors.ToArray());
        var squares = series.Values.Select((value, at) => Math.Pow(series.Mean + (series.Spread * value) - law[at] - errors[at], 2)).Sum();
        var level = Math.Sqrt(squares / Math.Max(law.Length - freedom[field], 0.1 * law.Length));
        var sensors = Array.ConvertAll(series.Sensors, values => ErrorOf(record, series, values, shown.Readings[field].SensorErrors));
        var (offset, drift) = (Size(sensors, sensor => sensor.Offset), Size(sensors, sensor => sensor.Drift));
        var description = (offset > Slight * level, drift > Slight * level) switch
        {
            (_, true) => $"the {sensors.Length} sensors have offsets of about {Spell(offset)} and drift by about {Spell(drift)}",
            (true, _) => $"the {sensors.Length} sensors have offsets of about {Spell(offset)}, and no drift",
            _ => sensors.Length > 0 ? $"the {sensors.Length} sensors show no offset or drift"
                : "taken to be independent from value to value",
        };
        return new FieldNoise(series.Name, level, description) { Sensors = Math.Max(offset, drift) > Slight * level ? sensors : [] };
    })];

    private static SensorError ErrorOf(Record record, Series series, int[] values, ReadOnlyMemory<double> errors)
    {
        var own = Array.ConvertAll(values, value => errors.Span[value]);
        var offset = own.Average();
        return new(
            [.. record.Axes.SkipLast(1).Select((axis, at) => axis.Levels.Span[series.Places[at][values[0]]])],
            offset,
            own.All(error => error == own[0]) ? 0 : Math.Sqrt(own.Average(error => (error - offset) * (error - offset))));
    }

    private static double Size(SensorError[] sensors, Func<SensorError, double> error) =>
        sensors.Length == 0 ? 0 : Math.Sqrt(sensors.Average(sensor => Math.Pow(error(sensor), 2)));

    private static string Spell(double size) => FormattableString.Invariant($"{size:G2}").Replace('E', 'e');
}
