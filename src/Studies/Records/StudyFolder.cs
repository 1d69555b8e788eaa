using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using GpIdent.Data;
using GpIdent.Reports;

namespace GpIdent.Studies;

/// <summary>
/// A study's output. Each run is one file, named after its key and written whole, so any number of processes can share
/// the folder, and two folders merge by copying.
/// </summary>
internal sealed class StudyFolder(string root)
{
    public static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public string Root { get; } = root;

    /// <summary>Where simulated problems are kept.</summary>
    public string Data => Path.GetFullPath(Path.Combine(Root, "data"));

    public string this[string name] => Path.Combine(Root, name);

    /// <exception cref="InputException">The folder cannot be made.</exception>
    public void Create()
    {
        try
        {
            Directory.CreateDirectory(Root.Length > 0 ? this["runs"] : Root);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                PlainText.Safe($"--out \"{Root}\" cannot be used as a folder: {failure.Message} Choose another."), failure);
        }
    }

    /// <summary>A run's record, or null if it is absent or damaged, when the run is simply made again.</summary>
    /// <exception cref="InputException">A later release wrote the record.</exception>
    public RunRecord? Find(RunJob job) => Read(PathOf(job));

    public static RunRecord? Read(string file)
    {
        if (!File.Exists(file))
        {
            return null;
        }

        try
        {
            using var document = JsonDocument.Parse(File.ReadAllBytes(file));
            var version = document.Deserialize<Versioned>(Json)?.FormatVersion;
            return version > RunRecord.CurrentVersion
                ? throw new InputException($"{file} has format version {version}, and this GpIdent reads up to {RunRecord.CurrentVersion}. "
                    + "Update GpIdent, or choose another --out folder.")
                : document.Deserialize<RunRecord>(Json) is { } record && IsWhole(record) ? record : null;
        }
        catch (Exception damage) when (damage is JsonException or FileNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Stores a record, with what was asked beside it for whoever reads the file.</summary>
    public void Save(PlannedRun run, RunRecord record)
    {
        var stored = JsonSerializer.SerializeToNode(record, Json)!.AsObject();
        stored.Insert(1, "run", run.ToString());
        stored.Insert(2, "configuration", JsonNode.Parse(run.Job.Configuration));
        AtomicFile.WriteAllText(PathOf(run.Job), stored.ToJsonString() + "\n");
    }

    public void Forget(RunJob job) => File.Delete(PathOf(job));

    // The serializer checks members for null, but not the items of lists.
    private static bool IsWhole(RunRecord record) =>
        record.Warnings.Concat<object>(record.TrueTerms).Concat(record.Equations).All(item => item is not null)
        && record.Equations.All(equation => equation.Rivals.All(rival => rival is not null));

    private string PathOf(RunJob job) => Path.Combine(Root, "runs", $"{job.Key()}.json");

    private sealed record Versioned(int FormatVersion);
}
