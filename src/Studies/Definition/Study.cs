namespace GpIdent.Studies;

/// <summary>What a study file says. Each entry keeps its JSON path, for messages.</summary>
internal sealed record Study(string Title, IReadOnlyList<ProblemEntry> Problems, IReadOnlyList<PipelineEntry> Pipelines)
{
    public string Description { get; init; } = "";

    public IReadOnlyList<double> NoiseLevels { get; init; } = [0];

    public IReadOnlyList<int> Seeds { get; init; } = [0];

    /// <summary>The seconds that one run may take.</summary>
    public double TimeLimit { get; init; } = 3600;

    public bool TrajectoryError { get; init; }

    public bool PlotScores { get; init; }
}

internal sealed record ProblemEntry(string Path, string Name, Subject Subject, IReadOnlyList<Assignment> Settings);

/// <summary>One pipeline with one value of each swept option.</summary>
internal sealed record PipelineEntry(string Path, string Name, PipelineConfiguration Base, IReadOnlyList<Assignment> Settings)
{
    public bool UsesPaperSettings { get; init; }

    public IReadOnlyList<SweptValue> Swept { get; init; } = [];

    public string Label =>
        Swept.Count == 0 ? Name : $"{Name} [{string.Join(", ", Swept.Select(value => $"{value.Setting.Key}={value.Label}"))}]";
}

/// <summary>A configuration key with a value in JSON.</summary>
internal sealed record Assignment(string Key, string Json)
{
    public override string ToString() => $"{Key}={Json}";
}

internal sealed record SweptValue(Assignment Setting, string Label);
