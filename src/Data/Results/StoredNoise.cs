namespace GpIdent.Data;

/// <summary>A <see cref="FieldNoise"/> in <c>result.json</c>. A member that is added needs a default, since older files lack it.</summary>
internal sealed record StoredNoise(string Field, double Level, string Description, IReadOnlyList<SensorError> Sensors)
{
    public static StoredNoise Of(FieldNoise noise) => new(noise.Field, noise.Level, noise.Description, noise.Sensors);

    public FieldNoise Restore() => new(Field, Level, Description) { Sensors = Sensors };
}
