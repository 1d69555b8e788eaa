namespace GpIdent.Host;

/// <summary>The names in some data, and the little else that a dictionary depends on.</summary>
/// <param name="Axes">The space axes, then time.</param>
/// <param name="Fields">All fields.</param>
/// <param name="Inputs">The fields that get no equation.</param>
internal sealed record DataOutline(IReadOnlyList<string> Axes, IReadOnlyList<string> Fields, IReadOnlyList<string> Inputs)
{
    /// <summary>Whether there is more than one frame.</summary>
    public bool HasTime { get; init; } = true;

    /// <summary>Where the first axis starts. Rounding is not counted against 0.</summary>
    public double FirstCoordinate { get; init; }

    public static DataOutline Of(Observations data) => new([.. data.Axes.Select(axis => axis.Name)], data.FieldNames, data.Inputs)
    {
        HasTime = data.Axes[^1].Levels.Length > 1,
        FirstCoordinate = Math.Abs(data.Axes[0].Start) < 1e-9 * Math.Abs(data.Axes[0].End) ? 0 : data.Axes[0].Start,
    };

    public static DataOutline Of(Trajectory data) => Of(Observations.Of(data));
}
