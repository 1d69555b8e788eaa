using System.Text.Json;
using System.Text.Json.Serialization;

namespace GpIdent.Data;

/// <summary>
/// The layout of <c>result.json</c>. Later releases must read every file written with it, so members are only ever added,
/// each with a default for the files that lack it.
/// </summary>
internal sealed record ResultDocument(
    int FormatVersion,
    IReadOnlyList<StoredEquation> Equations,
    IReadOnlyList<Warning> Warnings,
    IReadOnlyList<Choice> Choices,
    IReadOnlyList<StoredAxis> Grid,
    IReadOnlyList<string> Inputs,
    JsonElement Configuration,
    IReadOnlyList<string> Command,
    long Fingerprint,
    string Route = ResultDocument.GridRoute,
    IReadOnlyList<StoredNoise>? Noise = null,
    IReadOnlyList<StoredRun>? Runs = null,
    string? Geometry = null)
{
    public const string GridRoute = "grid";
    public const string JointRoute = "joint";
}

internal sealed record StoredEquation(
    string Lhs,
    IReadOnlyList<StoredTerm> Terms,
    IReadOnlyList<StoredRival> Rivals,
    int Iterations,
    IReadOnlyList<StoredRung>? Ladder = null,
    string? Compact = null,
    IReadOnlyList<StoredTerm>? CompactTerms = null,
    IReadOnlyList<FittedConstant>? Constants = null);

internal sealed record StoredTerm(string Name, IReadOnlyList<string> VariesIn, string Array)
{
    /// <summary>A constant's value, for those who read the file by eye. Loading takes it from the arrays.</summary>
    public double? Value { get; init; }

    public double? StandardError { get; init; }

    public string? Formula { get; init; }

    public required IReadOnlyList<int> BasisSizes { get; init; }

    public required double[] Weights { get; init; }
}

internal sealed record StoredRival(IReadOnlyList<string> Terms, double Score, double Residual, bool Chosen);

internal sealed record StoredAxis(string Name, double Start, double Step, int Count, bool Periodic, bool RepeatedEnd)
{
    public static StoredAxis[] Of(Grid grid, IReadOnlyList<string> repeatedEnds) => [.. grid.Axes.Select(axis =>
        new StoredAxis(axis.Name, axis.Start, axis.Step, axis.Count, axis.IsPeriodic, repeatedEnds.Contains(axis.Name)))];

    public static Grid GridOf(IEnumerable<StoredAxis> axes) =>
        new(axes.Select(axis => new Axis(axis.Name, axis.Start, axis.Step, axis.Count, axis.Periodic ? Boundary.Periodic : Boundary.Open)));

    public static string[] RepeatedEndsOf(IEnumerable<StoredAxis> axes) =>
        [.. axes.Where(axis => axis.RepeatedEnd).Select(axis => axis.Name)];
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(ResultDocument))]
internal sealed partial class ResultJsonContext : JsonSerializerContext;
