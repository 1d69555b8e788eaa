using System.Text.Json;
using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>Reads an entry of "problems", and opens the files that it names.</summary>
internal static class ProblemEntryReader
{
    private static readonly string[] KeysOfAnyProblem = ["name", "problem", "set", "sampling"];
    private static readonly string[] KeysOfDraws = ["draws", "seed", "wider", "set", "sampling"];

    /// <summary>Reads an entry that has "draws".</summary>
    public static ProblemEntry[] ReadDraws(JsonPlace place)
    {
        place.IsObject("""{ "draws": 200, "seed": 100 }""", KeysOfDraws);
        var count = place["draws"].Number(draws => draws is >= 1 and <= Draw.MostDraws && draws % 1 == 0, $"1 to {Draw.MostDraws} draws");
        var (seed, settings) = (place["seed"].Exists ? place["seed"].Whole(0) ?? 0 : 0, place["set"].Settings());
        Func<int, int, Draw> pick = place["wider"].Flag() ? Draw.Wider : Draw.Of;
        return [.. Enumerable.Range(0, (int)(count ?? 0)).Select(number => pick(seed, number)).Select(draw =>
            new ProblemEntry(place.Path, draw.Problem.Name, new SimulatedSubject(draw.Problem), settings) { Draw = draw })];
    }

    /// <summary>An entry for each sampling that a problem lists, or the problem itself.</summary>
    public static IEnumerable<ProblemEntry> Sampled(JsonPlace place, IEnumerable<ProblemEntry> problems)
    {
        if (!place["sampling"].Exists)
        {
            return problems;
        }

        var samplings = new List<Sampling>();
        foreach (var text in place["sampling"].Names("""["sensors:20"]"""))
        {
            if (Sampling.Parse(text) is { } sampling && !place["data"].Exists)
            {
                samplings.Add(sampling);
            }
            else
            {
                place["sampling"].Fault(place["data"].Exists
                    ? "this key is for a simulated problem. Use \"columns\" or \"crop\" on a recording."
                    : $"\"{text}\" is no sampling. Write it like {Sampling.Examples}, with at least 2.");
            }
        }

        return problems.SelectMany(_ => samplings, (problem, part) => problem with { Name = $"{problem.Name}, {part}", Sampling = part });
    }

    public static ProblemEntry? Read(JsonPlace place, string folder, CancellationToken cancellation)
    {
        var isShort = place.Value.ValueKind == JsonValueKind.String;
        string[] keys = [.. StudySchema.Keys("problems").Except(KeysOfDraws.Except(KeysOfAnyProblem))];
        if (!isShort && !place.IsObject("""{ "data": "lab.npz" }, or a problem's name""", keys))
        {
            return null;
        }

        if (!isShort && place["problem"].Exists == place["data"].Exists)
        {
            place.Fault("give either \"problem\", for one to simulate, or \"data\", for a recording.");
            return null;
        }

        var (name, settings) = (place["name"].Name(), place["set"].Settings());
        if ((isShort ? place : place[place["data"].Exists ? "data" : "problem"]).Name() is not { } text)
        {
            return null;
        }

        var file = Path.GetFullPath(text, folder);
        if (isShort ? Path.HasExtension(text) && !text.EndsWith(".json", StringComparison.OrdinalIgnoreCase) : place["data"].Exists)
        {
            var earlierFaults = place.Faults.Count;
            var source = new DataSource { File = file, Options = Options(place, folder), Equations = Equations(place["equations"]) };
            var recording = place.Faults.Count > earlierFaults ? null : place.Attempt(() => Subject.Open(source, cancellation));
            return recording is null
                ? null
                : new ProblemEntry(place.Path, name ?? Path.GetFileNameWithoutExtension(text.TrimEnd('/', '\\')), recording, settings);
        }

        foreach (var key in place.Keys().Intersect(keys).Except(KeysOfAnyProblem))
        {
            place[key].Fault("this key is for a \"data\" file. A problem states its own grid and equations.");
        }

        var isBare = !Path.HasExtension(text) && !File.Exists(file);
        var problem = place.Attempt(() => Problem.Load(Problem.BuiltInNames.Contains(text) || isBare ? text : file));
        return problem is null ? null : new ProblemEntry(place.Path, name ?? problem.Name, new SimulatedSubject(problem), settings);
    }

    private static ReadOptions Options(JsonPlace place, string folder) => new()
    {
        Axes = place["axes"].Names("""["t", "x"]"""),
        Grid = place["grid"].KeysOf("""{ "x": "0:1" }""").ToDictionary(axis => axis, axis =>
            (place["grid"][axis].Name() ?? "") is var source && File.Exists(Path.Combine(folder, source))
                ? Path.GetFullPath(source, folder)
                : source),
        Fields = place["fields"].Names("""["u"]"""),
        Inputs = place["inputs"].Names("""["v"]"""),
        Periodic = place["periodic"].Names("""["x"]"""),
        Open = place["open"].Names("""["x"]"""),
        KeepSpikes = place["keepSpikes"].Flag(),
        Columns = place["columns"].Names("""["T_*"]"""),
        Crop = place["crop"].KeysOf("""{ "t": "120:310" }""").ToDictionary(axis => axis, axis => place["crop"][axis].Name() ?? ""),
        Files = place["files"].Name(),
        Missing = place["missing"].Exists
            ? [.. place["missing"].Items("[-7999]").Select(item => item.Number(double.IsFinite, "a number")).OfType<double>()]
            : [],
        TimeZone = place["timeZone"].Name(),
    };

    private static Dictionary<string, Dictionary<string, string>> Equations(JsonPlace place) =>
        place.KeysOf("""{ "u_t": { "u_xx": "0.1" } }""").ToDictionary(
            side => side,
            side => place[side].KeysOf("""{ "u_xx": "0.1" }""").ToDictionary(
                term => term,
                term => place[side][term] is { Value.ValueKind: JsonValueKind.Number } number
                    ? number.Compact()
                    : place[side][term].TextOr("")));
}
