using System.Text.Json.Serialization;

namespace GpIdent.Studies;

// These types are a stored format. Add optional members freely; any other change needs a new version and a new fixture.

internal enum RunStatus
{
    Ok,
    Failed,
    Timeout,
}

/// <summary>What became of one run.</summary>
internal sealed record RunRecord
{
    public const int CurrentVersion = 1;

    [JsonRequired]
    public int FormatVersion { get; init; } = CurrentVersion;

    public required RunStatus Status { get; init; }

    /// <summary>Why the run, or the simulation of its equations, did not finish.</summary>
    public string Message { get; init; } = "";

    /// <summary>The wall time of the identification alone.</summary>
    public required double Seconds { get; init; }

    public double? CpuSeconds { get; init; }

    /// <summary>The limit in seconds that cut the run or its simulation short, if one did.</summary>
    public double? ExceededLimit { get; init; }

    public IReadOnlyList<FoundEquation> Equations { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Null where the truth is unknown.</summary>
    public double? Jaccard { get; init; }

    public IReadOnlyList<TermScore> TrueTerms { get; init; } = [];

    /// <summary>The relative L1 error of the simulated equations against the clean data, in percent.</summary>
    public double? TrajectoryError { get; init; }
}

internal sealed record FoundEquation(string Lhs, IReadOnlyList<string> Terms, int Iterations, IReadOnlyList<RivalScore> Rivals);

internal sealed record RivalScore(IReadOnlyList<string> Terms, double Score, double Residual, bool IsChosen);

/// <summary>How well one true term was found, as in <see cref="Simulation.TermAccuracy"/>.</summary>
internal sealed record TermScore(string Lhs, string Term, bool IsFound, double Error, bool VariesRightly, double Coverage);
