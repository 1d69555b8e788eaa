using System.Text.Json.Nodes;
using GpIdent.Simulation;
using static System.FormattableString;

namespace GpIdent.Studies;

/// <summary>One question of an exam: a random equation, grid, window and noise. It depends only on the seed and its number.</summary>
internal sealed record Draw(string Family, Problem Problem, NoiseSetting Noise, int NoiseSeed)
{
    public const int MostDraws = 100_000;

    private const double VaryingShare = 0.5;
    private const double OpenShare = 0.4;

    public static Draw Of(int seed, int number)
    {
        var (random, family) = (new SeededRandom(((long)seed << 32) + number), Studies.Family.All[number % Studies.Family.All.Count]);
        var duration = Math.Round(family.Duration * random.Uniform(0.8, 1.25), 2);
        var terms = family.Terms(random);
        var varying = random.Chance(VaryingShare) ? random.Whole(0, terms.Length - 1) : -1;
        var problem = new JsonObject
        {
            ["name"] = Invariant($"{family.Name} {seed}.{number}"),
            ["space"] = new JsonObject { ["x"] = Span(Math.Tau, 16 * random.Whole(7, 12)) },
            ["time"] = Span(duration, random.Whole(80, 160)),
            ["initial"] = new JsonObject { ["u"] = family.IsPositive ? $"exp(0.6*({Waves(random)}) - 0.7)" : Waves(random) },
            ["equations"] = new JsonObject
            {
                [family.LeftSide] = new JsonObject(terms.Select((term, index) => KeyValuePair.Create<string, JsonNode?>(
                    term.Term, Invariant($"{term.Coefficient:G4}") + (index == varying ? $"*(1 + {Variation(random, duration)})" : "")))),
            },
        };
        if (family.LeftSide == "u_tt")
        {
            problem["initial"]!["u_t"] = Waves(random);
        }

        if (random.Chance(OpenShare))
        {
            problem["observe"] = new JsonObject { ["x"] = new JsonArray(random.Uniform(0.3, 1), Math.Tau - random.Uniform(0.3, 1)) };
        }

        // The numbers of noises and of families have no factor in common, so taking both in turn pairs each with each.
        var noise = NoiseSetting.Typical[number % NoiseSetting.Typical.Count];
        return new(family.Name, Problem.Parse(problem.ToJsonString()), noise, random.Whole(0, 1 << 30));
    }

    /// <summary>A draw from the <see cref="WiderFamilies"/>.</summary>
    public static Draw Wider(int seed, int number)
    {
        var (random, (name, keys)) = (new SeededRandom(((long)seed << 32) + number), WiderFamilies.All[number % WiderFamilies.All.Count]);
        var problem = Problem.Parse(Invariant($"{{ \"name\": \"{name} {seed}.{number}\", {keys(random)} }}"));
        return new(name, problem, NoiseSetting.Typical[number % NoiseSetting.Typical.Count], random.Whole(0, 1 << 30));
    }

    public static JsonObject Span(double length, int points) => new() { ["from"] = 0, ["to"] = length, ["points"] = points };

    public static string Waves(SeededRandom random) => string.Join(" + ", Enumerable.Range(1, random.Whole(4, 6)).Select(wave =>
        Invariant($"{random.Uniform(0.4, 1) / Math.Pow(wave, 0.7):F3}*sin({wave}*x + {random.Uniform(0, Math.Tau):F3})")));

    private static string Variation(SeededRandom random, double duration)
    {
        var (size, phase) = (random.Uniform(0.2, 0.4), random.Uniform(0, Math.Tau));
        return random.Whole(0, 3) switch
        {
            0 or 1 => Invariant($"{size:F3}*sin({random.Whole(1, 2)}*x + {phase:F3})"),
            2 => Invariant($"{size:F3}*sin({random.Uniform(3, 8) / duration:F3}*t + {phase:F3})"),
            _ => Invariant($"{size * random.Sign():F3}*tanh({6 / duration:F3}*t - {random.Uniform(2, 4):F3})"),
        };
    }
}
