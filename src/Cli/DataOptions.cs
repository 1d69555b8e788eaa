using System.CommandLine;
using System.Globalization;
using GpIdent.Data;

namespace GpIdent.Cli;

/// <summary>The flags that say how to read a data file. Every command that reads one shares them.</summary>
internal sealed class DataOptions
{
    private readonly Option<string> axes = new("--axes")
    {
        Description = "The array's dimensions in order, such as t,x or run,x,t. Needed where the file does not tell them apart.",
        HelpName = "t,x",
    };

    private readonly Option<string[]> grid =
        Repeatable("--grid", "x=SOURCE", "An axis' coordinates: FIRST:LAST, a list, a variable or column, or a file. Repeatable.");
    private readonly Option<string[]> fields =
        Repeatable("--field", "NAME", "A variable or column to read. Repeatable. By default, all that fill the grid.");
    private readonly Option<string[]> inputs =
        Repeatable("--input", "NAME", "A field that is a known input: it appears in terms but gets no equation. Repeatable.");
    private readonly Option<string[]> periodic =
        Repeatable("--periodic", "x", "A space axis that wraps around. By default this is told from the data.");
    private readonly Option<string[]> open = Repeatable("--open", "x", "A space axis that does not wrap around.");
    private readonly Option<bool> keepSpikes =
        new("--keep-spikes") { Description = "Take isolated spikes for data instead of leaving them out." };
    private readonly Option<string[]> columns =
        Repeatable("--columns", "PATTERN,...", "The columns that are sensors, by heading; * matches anything.");
    private readonly Option<string[]> crop =
        Repeatable("--crop", "x=LOW:HIGH", "Keep this range of an axis, in numbers or dates. Either end may be left out. Repeatable.");
    private readonly Option<string> files =
        new("--files") { Description = "Each of several files is a recording (run), a sensor (x) or a frame (t).", HelpName = "run|x|t" };
    private readonly Option<string[]> missing = Repeatable("--missing", "VALUE", "A value that means \"not measured\". Repeatable.");
    private readonly Option<string> timeZone =
        new("--time-zone") { Description = "The zone of clock times that carry none, such as Europe/Berlin.", HelpName = "NAME" };

    /// <summary>The argument that names the data.</summary>
    public static Argument<string[]> Paths() => new("DATA")
    {
        Description = "The recording: NumPy, MATLAB, HDF5, NetCDF or a table. Several files, or a folder, are runs of one equation.",
        Arity = ArgumentArity.OneOrMore,
    };

    public void AddTo(Command command)
    {
        Option[] options = [axes, grid, fields, inputs, columns, files, crop, missing, timeZone, periodic, open, keepSpikes];
        foreach (var option in options)
        {
            command.Options.Add(option);
        }
    }

    /// <exception cref="InputException">A flag is malformed.</exception>
    public ReadOptions Parse(ParseResult arguments, bool isSteady = false)
    {
        var options = new ReadOptions
        {
            Axes = AxisList(arguments.GetValue(axes) is { } order ? [order] : []),
            Grid = ByAxis(arguments, grid, "--grid x=0:1, --grid x=VARIABLE or --grid x=FILE"),
            Fields = arguments.GetValue(fields) ?? [],
            Inputs = arguments.GetValue(inputs) ?? [],
            Periodic = AxisList(arguments.GetValue(periodic)),
            Open = AxisList(arguments.GetValue(open)),
            KeepSpikes = arguments.GetValue(keepSpikes),
            Columns = [.. (arguments.GetValue(columns) ?? []).SelectMany(flag => flag.Split(',', StringSplitOptions.TrimEntries))],
            Crop = ByAxis(arguments, crop, "--crop x=0.1:0.6 or --crop t=120:"),
            Files = arguments.GetValue(files)?.ToLowerInvariant(),
            Missing = [.. (arguments.GetValue(missing) ?? []).Select(Marker)],
            TimeZone = arguments.GetValue(timeZone),
            Steady = isSteady,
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
            .. Each("--columns", options.Columns.Count > 0 ? [string.Join(',', options.Columns)] : []),
            .. Each("--files", options.Files is { } axis ? [axis] : []),
            .. Each("--crop", options.Crop.Select(entry => $"{entry.Key}={entry.Value}")),
            .. Each("--missing", options.Missing.Select(value => value.ToString(CultureInfo.InvariantCulture))),
            .. Each("--time-zone", options.TimeZone is { } zone ? [zone] : []),
            .. Each("--periodic", options.Periodic),
            .. Each("--open", options.Open),
            .. options.KeepSpikes ? ["--keep-spikes"] : Array.Empty<string>(),
        ];
    }

    private static Dictionary<string, string> ByAxis(ParseResult arguments, Option<string[]> option, string examples)
    {
        var values = new Dictionary<string, string>();
        foreach (var flag in arguments.GetValue(option) ?? [])
        {
            if (flag.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } axis, { Length: > 0 } value])
            {
                throw new InputException($"{option.Name} {flag}: write it like {examples}.");
            }

            if (!values.TryAdd(axis.ToLowerInvariant(), value))
            {
                throw new InputException($"{option.Name} gives axis {axis} twice. Keep one.");
            }
        }

        return values;
    }

    private static double Marker(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw new InputException($"--missing {text}: expected a number, such as -7999. Empty cells and NaN are missing already.");

    private static Option<string[]> Repeatable(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value, Arity = ArgumentArity.OneOrMore };

    private static string[] AxisList(string[]? flags) =>
        [.. (flags ?? []).SelectMany(flag => flag.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries))];
}
