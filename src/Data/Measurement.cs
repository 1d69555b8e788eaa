namespace GpIdent.Data;

/// <summary>What was measured, at its true coordinates, and how it was read.</summary>
/// <param name="Observations">The values. Nothing is filled in or resampled until <see cref="Observations.OnGrid"/> is called.</param>
public sealed record Measurement(Observations Observations)
{
    /// <summary>What to call it among several runs: its file's name, or such as "run 2".</summary>
    public string Name { get; init; } = "";

    /// <summary>What the file holds that does not count as measured, such as spikes and markers for missing values.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>What was worked out from the file, such as the order of its axes.</summary>
    public IReadOnlyList<Choice> Choices { get; init; } = [];

    /// <summary>What each column of a table was taken for.</summary>
    internal IReadOnlyList<ColumnUse> Columns { get; init; } = [];

    /// <summary>The observations under their name.</summary>
    public ObservedRun AsRun() => new(Name, Observations);

    /// <summary>The data on a full, even grid, with the warnings of the repairs.</summary>
    /// <exception cref="InputException">The points lie on no grid, or too much would have to be invented.</exception>
    internal Recording OnGrid(CancellationToken cancellation)
    {
        var context = new RunContext { Cancellation = cancellation, MaxThreads = 1 };
        var trajectory = Observations.OnGrid(context);
        return new(trajectory) { Warnings = [.. context.Warnings, .. WarningsBeside(context.Warnings)], Choices = Choices };
    }

    /// <summary>The warnings that a run has not given in full, as it does for the missing values that it fills in.</summary>
    internal IEnumerable<Warning> WarningsBeside(IReadOnlyList<Warning> later) =>
        Warnings.Where(warning => warning.Code != MissingValues.Code || later.All(other => other.Code != warning.Code));
}
