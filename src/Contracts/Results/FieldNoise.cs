namespace GpIdent;

/// <summary>What a run learnt about the errors in one field, in that field's units.</summary>
/// <param name="Field">The field's name.</param>
/// <param name="Level">The standard deviation of the noise in one value.</param>
/// <param name="Description">What was found, in plain words.</param>
public sealed record FieldNoise(string Field, double Level, string Description)
{
    /// <summary>Each sensor's own error, in order of position. Empty where sensors show none.</summary>
    public IReadOnlyList<SensorError> Sensors { get; init; } = [];

    /// <summary>The correlation of the noise at neighbouring points, along each axis of the grid. Empty where it was not learnt.</summary>
    public IReadOnlyList<double> Correlations { get; init; } = [];

    /// <summary>The noise's standard deviation where it is largest, over that where it is least.</summary>
    public double Contrast { get; init; } = 1;

    /// <summary>The step that the values were rounded to, or 0 where that adds little.</summary>
    public double Step { get; init; }

    /// <summary>The standard deviation of the offsets of the points in space, or 0.</summary>
    public double Offsets { get; init; }

    /// <summary>The standard deviation of their gains about 1, or 0.</summary>
    public double Gains { get; init; }
}

/// <summary>The slow error of one sensor.</summary>
/// <param name="Position">Its coordinate along each space axis.</param>
/// <param name="Offset">What it reads too much, on average.</param>
/// <param name="Drift">The standard deviation of that error over time.</param>
public sealed record SensorError(IReadOnlyList<double> Position, double Offset, double Drift);
