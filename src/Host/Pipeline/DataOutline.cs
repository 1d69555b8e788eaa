namespace GpIdent.Host;

/// <summary>The names in some data, which are all that a dictionary depends on.</summary>
/// <param name="Axes">The space axes, then time.</param>
/// <param name="Fields">All fields.</param>
/// <param name="Inputs">The fields that get no equation.</param>
internal sealed record DataOutline(IReadOnlyList<string> Axes, IReadOnlyList<string> Fields, IReadOnlyList<string> Inputs)
{
    public static DataOutline Of(Observations data) => new([.. data.Axes.Select(axis => axis.Name)], data.FieldNames, data.Inputs);

    public static DataOutline Of(Trajectory data) => Of(Observations.Of(data));
}
