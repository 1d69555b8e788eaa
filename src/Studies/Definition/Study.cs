using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>What a study file says. Each entry keeps its JSON path, for messages.</summary>
internal sealed record Study(string Title, IReadOnlyList<ProblemEntry> Problems, IReadOnlyList<PipelineEntry> Pipelines)
{
    public string Description { get; init; } = "";

    public IReadOnlyList<NoiseSetting> NoiseLevels { get; init; } = [default];

    /// <summary>Whether the file lists noise levels, which then replace the noise that a drawn problem comes with.</summary>
    public bool StatesNoise { get; init; }

    public IReadOnlyList<int> Seeds { get; init; } = [0];

    /// <summary>The seconds that one run may take.</summary>
    public double TimeLimit { get; init; } = 3600;

    public bool TrajectoryError { get; init; }

    public bool PlotScores { get; init; }
}

internal sealed record ProblemEntry(string Path, string Name, Subject Subject, IReadOnlyList<Assignment> Settings)
{
    /// <summary>Set if the problem is a question of an exam.</summary>
    public Draw? Draw { get; init; }

    /// <summary>Set if only a part of the simulated field is seen.</summary>
    public Sampling? Sampling { get; init; }

    /// <summary>Whether its runs are marked as an exam's are.</summary>
    public bool IsExamined => Draw is not null || Sampling is not null;
}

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
