namespace GpIdent.Data;

/// <summary>A <see cref="FieldNoise"/> in <c>result.json</c>. A member that is added needs a default, since older files lack it.</summary>
internal sealed record StoredNoise(
    string Field,
    double Level,
    string Description,
    IReadOnlyList<SensorError> Sensors,
    IReadOnlyList<double>? Correlations = null,
    double Contrast = 1,
    double Step = 0,
    double Offsets = 0,
    double Gains = 0)
{
    public static StoredNoise Of(FieldNoise noise) => new(
        noise.Field, noise.Level, noise.Description, noise.Sensors, noise.Correlations, noise.Contrast, noise.Step, noise.Offsets,
            noise.Gains);

    public FieldNoise Restore() => new(Field, Level, Description)
    {
        Sensors = Sensors,
        Correlations = Correlations ?? [],
        Contrast = Contrast,
        Step = Step,
        Offsets = Offsets,
        Gains = Gains,
    };
}
