using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using GpIdent.Simulation;

namespace GpIdent.Cli;

/// <summary>The flags that add seeded noise to a recording.</summary>
internal sealed class NoiseOptions
{
    private readonly Option<NoiseSetting?> noise = new("--noise")
    {
        Description = "Add Gaussian noise of this percentage of each field's standard deviation, or another kind, as in lagged:5.",
        HelpName = "PERCENT",
        CustomParser = ParseNoise,
    };

    private readonly Option<long> seed = new("--seed")
    {
        Description = "Picks the draw of the noise. [default: 0]",
        HelpName = "N",
        CustomParser = ParseSeed,
    };

    public void AddTo(Command command)
    {
        command.Add(noise);
        command.Add(seed);
    }

    public Trajectory Apply(Invocation call, Trajectory trajectory, int run = 0) =>
        call.Get(noise)?.AddTo(trajectory, Noise.SeedOfRun(call.Get(seed), run)) ?? trajectory;

    public Observations Apply(Invocation call, Observations observations, int run = 0) =>
        call.Get(noise) is { Percent: > 0 } setting ? Noise.AddTo(observations, setting, Noise.SeedOfRun(call.Get(seed), run))
            : observations;

    private static NoiseSetting? ParseNoise(ArgumentResult given)
    {
        var text = given.Tokens[^1].Value;
        var setting = NoiseSetting.Parse(text);
        if (setting is null)
        {
            given.AddError($"--noise: expected a percentage of 0 or more, such as 10 or 0.5, but got \"{text}\". "
                + $"It may follow a kind, as in lagged:5. Kinds: {NoiseSetting.KindNames}.");
        }

        return setting;
    }

    private static long ParseSeed(ArgumentResult given)
    {
        if (!long.TryParse(given.Tokens[^1].Value, CultureInfo.InvariantCulture, out var number))
        {
            given.AddError($"--seed: expected a whole number, but got \"{given.Tokens[^1].Value}\".");
        }

        return number;
    }
}
