using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using GpIdent.Simulation;

namespace GpIdent.Cli;

/// <summary>The flags that add seeded noise to a recording.</summary>
internal sealed class NoiseOptions
{
    private readonly Option<double?> noise = new("--noise")
    {
        Description = "Add Gaussian noise of this percentage of each field's standard deviation.",
        HelpName = "PERCENT",
        CustomParser = ParsePercent,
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

    public Trajectory Apply(Invocation call, Trajectory trajectory) =>
        call.Get(noise) is > 0 and var percent ? Noise.Add(trajectory, percent, call.Get(seed)) : trajectory;

    public Observations Apply(Invocation call, Observations observations) => Noise.AddTo(observations, call.Get(noise) ?? 0, call.Get(seed));

    private static double? ParsePercent(ArgumentResult given)
    {
        var text = given.Tokens[^1].Value;
        if (double.TryParse(text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out var percent)
            && percent is >= 0 and <= 1e6)
        {
            return percent;
        }

        given.AddError($"--noise: expected a percentage of 0 or more, such as 10 or 0.5, but got \"{text}\".");
        return null;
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
