using System.CommandLine;
using GpIdent.Data;

namespace GpIdent.Cli;

/// <summary>The flags that say how to read a data file. Every command that reads one shares them.</summary>
internal sealed class DataOptions
{
    private readonly Option<string> axes = new("--axes")
    {
        Description = "The array's dimensions in order, such as t,x. Needed where the file does not tell them apart.",
        HelpName = "t,x",
    };

    private readonly Option<string[]> grid =
        Repeatable("--grid", "x=SOURCE", "An axis' coordinates: FIRST:LAST, a variable or column, or a file. Repeatable.");
    private readonly Option<string[]> fields =
        Repeatable("--field", "NAME", "A variable or column to read. Repeatable. By default, all that fill the grid.");
    private readonly Option<string[]> inputs =
        Repeatable("--input", "NAME", "A field that is a known input: it appears in terms but gets no equation. Repeatable.");
    private readonly Option<string[]> periodic =
        Repeatable("--periodic", "x", "A space axis that wraps around. By default this is told from the data.");
    private readonly Option<string[]> open = Repeatable("--open", "x", "A space axis that does not wrap around.");
    private readonly Option<bool> keepSpikes =
        new("--keep-spikes") { Description = "Take isolated spikes for data instead of replacing them." };

    public void AddTo(Command command)
    {
        foreach (var option in new Option[] { axes, grid, fields, inputs, periodic, open, keepSpikes })
        {
            command.Options.Add(option);
        }
    }

    /// <exception cref="InputException">A flag is malformed.</exception>
    public ReadOptions Parse(ParseResult arguments)
    {
        var sources = new Dictionary<string, string>();
        foreach (var flag in arguments.GetValue(grid) ?? [])
        {
            if (flag.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } axis, { Length: > 0 } source])
            {
                throw new InputException($"--grid {flag}: write it like --grid x=0:1, --grid x=VARIABLE or --grid x=FILE.");
            }

            if (!sources.TryAdd(axis.ToLowerInvariant(), source))
            {
                throw new InputException($"--grid gives axis {axis} twice. Keep one.");
            }
        }

        var options = new ReadOptions
        {
            Axes = AxisList(arguments.GetValue(axes) is { } order ? [order] : []),
            Grid = sources,
            Fields = arguments.GetValue(fields) ?? [],
            Inputs = arguments.GetValue(inputs) ?? [],
            Periodic = AxisList(arguments.GetValue(periodic)),
            Open = AxisList(arguments.GetValue(open)),
            KeepSpikes = arguments.GetValue(keepSpikes),
        };
        options.Validate();
        return options;
    }

    /// <summary>The flags that give some options.</summary>
    public static string[] Spell(ReadOptions options)
    {
        static IEnumerable<string> Each(string flag, IEnumerable<string> values) => values.SelectMany(value => new[] { flag, value });
        return
        [
            .. Each("--axes", options.Axes.Count > 0 ? [string.Join(',', options.Axes)] : []),
            .. Each("--grid", options.Grid.Select(entry => $"{entry.Key}={entry.Value}")),
            .. Each("--field", options.Fields),
            .. Each("--input", options.Inputs),
            .. Each("--periodic", options.Periodic),
            .. Each("--open", options.Open),
            .. options.KeepSpikes ? ["--keep-spikes"] : Array.Empty<string>(),
        ];
    }

    private static Option<string[]> Repeatable(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value, Arity = ArgumentArity.OneOrMore };

    private static string[] AxisList(string[]? flags) =>
        [.. (flags ?? []).SelectMany(flag => flag.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries))];
}
