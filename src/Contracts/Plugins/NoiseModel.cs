namespace GpIdent;

/// <summary>The errors in one field on its grid, in the field's units. Smoothing, row weights and error bars all ask it.</summary>
/// <param name="Parts">Independent noises that add up.</param>
public sealed record NoiseModel(IReadOnlyList<NoisePart> Parts)
{
    /// <summary>How the variance of <see cref="Parts"/> changes with the field's value, if it does.</summary>
    public NoiseProfile? ByValue { get; init; }

    /// <summary>How it also changes along some axes, by their position in the grid, against the index of the point.</summary>
    public IReadOnlyDictionary<int, NoiseProfile> ByPlace { get; init; } = new Dictionary<int, NoiseProfile>();

    /// <summary>The standard deviation, over the points in space, of an error that each keeps for all time.</summary>
    public double Offsets { get; init; }

    /// <summary>The same for an error in proportion to the value's distance from <see cref="GainPivot"/>, as a share of it.</summary>
    public double Gains { get; init; }

    /// <summary>The value at which the gains make no error.</summary>
    public double GainPivot { get; init; }

    /// <summary>The step that the values were rounded to, or 0 if that adds little. Its error is among the <see cref="Parts"/>.</summary>
    public double Step { get; init; }

    /// <summary>The variance of all <see cref="Parts"/> together, on average over the grid.</summary>
    public double Variance => Parts.Sum(part => part.Variance);

    /// <summary>Whether <see cref="Size"/> is 1 everywhere.</summary>
    public bool IsEven => ByValue is null && ByPlace.Count == 0;

    /// <summary>Noise of one standard deviation that is independent from point to point.</summary>
    public static NoiseModel White(double level) => new([new(level * level, [])]);

    /// <summary>The variance at a point, as a multiple of <see cref="Variance"/>.</summary>
    /// <param name="value">The field's value there.</param>
    /// <param name="point">Its index along each axis.</param>
    public double Size(double value, ReadOnlySpan<int> point)
    {
        var size = ByValue?.At(value) ?? 1;
        for (var axis = 0; axis < point.Length && ByPlace.Count > 0; axis++)
        {
            size *= ByPlace.GetValueOrDefault(axis)?.At(point[axis]) ?? 1;
        }

        return size;
    }
}

/// <summary>A noise whose correlation between two points is a product of one factor for each axis.</summary>
/// <param name="Variance">Its variance at a point.</param>
/// <param name="Correlations">For each axis, the correlation at distances of 1, 2, … points. Empty where there is none.</param>
public sealed record NoisePart(double Variance, IReadOnlyList<ReadOnlyMemory<double>> Correlations)
{
    /// <summary>Whether all points are independent.</summary>
    public bool IsWhite => Correlations.All(along => along.IsEmpty);

    /// <summary>The correlation along an axis at distances of 1, 2, … points.</summary>
    public ReadOnlySpan<double> Along(int axis) => axis < Correlations.Count ? Correlations[axis].Span : [];
}

/// <summary>A factor that runs straight between some knots, and stays level beyond them.</summary>
/// <param name="Knots">Ascending positions.</param>
/// <param name="Factors">The factor at each.</param>
public sealed record NoiseProfile(IReadOnlyList<double> Knots, IReadOnlyList<double> Factors)
{
    /// <summary>The factor at a position.</summary>
    public double At(double position)
    {
        var next = 0;
        while (next < Knots.Count && Knots[next] < position)
        {
            next++;
        }

        return next == 0 ? Factors[0] : next == Knots.Count ? Factors[^1]
            : double.Lerp(Factors[next - 1], Factors[next], (position - Knots[next - 1]) / (Knots[next] - Knots[next - 1]));
    }
}
