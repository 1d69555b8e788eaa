using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace GpIdent.Cli;

/// <summary>Options that mean the same in every command that has them.</summary>
internal static class SharedOptions
{
    public static Option<bool> Verbose { get; } = new("--verbose") { Description = "Show the stack trace of an error.", Recursive = true };

    public static Option<int?> Threads { get; } = new("--threads")
    {
        Description = "The most threads to use. Results do not depend on it. [default: one per core]",
        HelpName = "N",
        Recursive = true,
        CustomParser = given => WholeNumber(given, 1, 4096),
    };

    public static Option<string[]> Plugins { get; } = new("--plugins")
    {
        Description = "Load the plugins in this folder and its subfolders. They are code: name only folders that you trust.",
        HelpName = "DIR",
        Recursive = true,
    };

    /// <summary>Parses an option's whole number, and says what is expected if it is none.</summary>
    public static int? WholeNumber(ArgumentResult given, int least, int most)
    {
        var text = given.Tokens[^1].Value;
        if (int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most)
        {
            return number;
        }

        given.AddError(
            $"{(given.Parent as OptionResult)?.Option.Name}: expected a whole number from {least} to {most}, but got \"{text}\".");
        return null;
    }
}
