using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using GpIdent.Studies;

namespace GpIdent.Cli;

/// <summary>The flag that keeps the end of a recording from a pipeline.</summary>
internal sealed class HoldOutOption(string description)
{
    public Option<double?> Flag { get; } = new("--hold-out") { Description = description, HelpName = "PERCENT", CustomParser = Parse };

    public Observations Apply(Invocation call, Observations data) =>
        call.Get(Flag) is { } percent ? data.Until(HeldOutEnd.StartOf(data, percent)) : data;

    private static double? Parse(ArgumentResult given)
    {
        var text = given.Tokens[^1].Value;
        if (double.TryParse(text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out var percent)
            && percent is >= 1 and <= 90)
        {
            return percent;
        }

        given.AddError($"--hold-out: expected a percentage from 1 to 90, such as 20, but got \"{text}\".");
        return null;
    }
}
