using System.Text.Json;
using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>Reads a study file. It notes each fault and goes on, leaving out the entries that it cannot use.</summary>
internal static class StudyReader
{
    public const int MostRuns = 1_000_000;

    private const double LongestLimit = 14 * 24 * 3600;

    /// <exception cref="InputException">The file cannot be read, or is not JSON.</exception>
    public static Study Read(string file, List<string> faults, CancellationToken cancellation) =>
        JsonSource.Read(TextFile.ReadAllText(file), file, root => Read(new JsonPlace(root, "$", faults), file, cancellation));

    private static Study Read(JsonPlace root, string file, CancellationToken cancellation)
    {
        var (study, folder) = (new Study(Path.GetFileNameWithoutExtension(file), [], []), Path.GetDirectoryName(Path.GetFullPath(file))!);
        if (!root.IsObject("""{ "problems": ["burgers"], "pipelines": ["auto"] }""", StudySchema.Keys()))
        {
            return study;
        }

        var sweeps = PipelineReader.Sweeps(root["sweep"]);
        ProblemEntry[] problems =
        [
            .. root["problems"].Items("""["burgers"]""").SelectMany(place => ProblemEntryReader.Sampled(place, place["draws"].Exists
                ? ProblemEntryReader.ReadDraws(place)
                : ProblemEntryReader.Read(place, folder, cancellation) is { } entry ? [entry] : [])),
        ];
        PipelineEntry[] pipelines =
            [.. root["pipelines"].Items("""["auto"]""").SelectMany(place => PipelineReader.Read(place, folder, sweeps))];
        RequireOwnNames(problems.Select(problem => (problem.Path, problem.Name)), root.Faults);
        RequireOwnNames(pipelines.Select(pipeline => (pipeline.Path, pipeline.Label)), root.Faults);
        return study with
        {
            Title = root["title"].TextOr(study.Title),
            Description = root["description"].TextOr(""),
            Problems = problems,
            Pipelines = pipelines,
            NoiseLevels = root["noise"].Exists ? DistinctItems(root["noise"], "[0, 1, 10]", NoiseLevel) : study.NoiseLevels,
            StatesNoise = root["noise"].Exists,
            Seeds = root["seeds"].Exists ? Seeds(root["seeds"]) : study.Seeds,
            TimeLimit = root["timeLimit"].Exists ? TimeLimit(root["timeLimit"]) : study.TimeLimit,
            TrajectoryError = root["trajectoryError"].Flag(),
            PlotScores = root["plotScores"].Flag(),
        };
    }

    private static NoiseSetting? NoiseLevel(JsonPlace place)
    {
        if (place.Value.ValueKind != JsonValueKind.String || !place.Text()!.Contains(':', StringComparison.Ordinal))
        {
            return place.Number(level => level is >= 0 and <= NoiseSetting.LargestPercent, "a percentage from 0 to 1000000") is { } percent
                ? new(NoiseKind.White, percent + 0.0) : null;
        }

        var setting = NoiseSetting.Parse(place.Text()!);
        if (setting is null)
        {
            place.Expected($"a kind and a percentage, as in \"lagged:5\" (kinds: {NoiseSetting.KindNames})");
        }

        return setting;
    }

    private static double TimeLimit(JsonPlace place) =>
        place.Number(seconds => seconds is > 0 and <= LongestLimit, $"seconds above 0, up to {(int)LongestLimit}") ?? 0;

    private static int[] Seeds(JsonPlace place) => place.Value.ValueKind == JsonValueKind.Number
        ? [.. Enumerable.Range(0, Math.Min(place.Whole(1) ?? 1, MostRuns + 1))]
        : DistinctItems(place, "[0, 1, 2], or a count such as 3", item => item.Whole(0));

    private static T[] DistinctItems<T>(JsonPlace list, string example, Func<JsonPlace, T?> read)
        where T : struct
    {
        var (values, seen) = (new List<T>(), new HashSet<T>());
        foreach (var item in list.Items(example))
        {
            if (read(item) is not { } value)
            {
                continue;
            }

            if (seen.Add(value))
            {
                values.Add(value);
            }
            else
            {
                item.Fault($"{item.Value.GetRawText()} is in the list already. Keep one.");
            }
        }

        // A stand-in lets the pipelines be checked too.
        return [.. values.DefaultIfEmpty()];
    }

    private static void RequireOwnNames(IEnumerable<(string Path, string Name)> entries, List<string> faults) => faults.AddRange(
        entries.GroupBy(entry => entry.Name).SelectMany(namesakes => namesakes.Skip(1))
            .Select(entry => $"{entry.Path}: \"{entry.Name}\" is in the study twice. Give one of them another \"name\", or remove it."));
}
