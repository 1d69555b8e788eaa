using System.CommandLine;
using GpIdent.Data;

namespace GpIdent.Cli;

/// <summary>Reads data for a saved result, so that the flags that were needed to identify it need not be typed again.</summary>
internal static class EarlierReading
{
    /// <summary>
    /// Reads a file with the typed flags. If it is of the same kind as the one that the result came from,
    /// that run's flags fill the gaps, unless the file cannot be read that way.
    /// </summary>
    public static Recording Read(string path, ReadOptions typed, Identification result, CancellationToken cancellation)
    {
        try
        {
            if (FlagsOf(result, Path.GetExtension(path)) is { } earlier)
            {
                var recording = DataFile.Read(path, Merge(typed, earlier), cancellation);

                // A range such as t=0:1 would silently squeeze a longer recording.
                var fitting = earlier.Grid.Where(source => !source.Value.Contains(':', StringComparison.Ordinal)
                    || CountOf(result.Grid, source.Key) == CountOf(recording.Trajectory.Grid, source.Key)).ToDictionary();
                return fitting.Count == earlier.Grid.Count
                    ? recording
                    : DataFile.Read(path, Merge(typed, earlier with { Grid = fitting }), cancellation);
            }
        }
        catch (InputException)
        {
            // The typed flags get their turn, and the message will be about them.
        }

        return DataFile.Read(path, typed, cancellation);
    }

    private static int CountOf(Grid grid, string axis) => grid.Axes.FirstOrDefault(candidate => candidate.Name == axis)?.Count ?? 0;

    private static ReadOptions? FlagsOf(Identification result, string extension)
    {
        var (data, rest) = (new DataOptions(), new Argument<string[]>("rest"));
        var command = new Command("identify") { rest };
        data.AddTo(command);
        var arguments = command.Parse(result.Command, new ParserConfiguration { ResponseFileTokenReplacer = null });
        return arguments.Errors.Count == 0
            && arguments.GetValue(rest)?.Any(word => word.EndsWith(extension, StringComparison.OrdinalIgnoreCase)) == true
            ? data.Parse(arguments)
            : null;
    }

    // Boundaries are left out, since the result itself records them.
    private static ReadOptions Merge(ReadOptions typed, ReadOptions earlier) => typed with
    {
        Axes = typed.Axes.Count > 0 ? typed.Axes : earlier.Axes,
        Fields = typed.Fields.Count > 0 ? typed.Fields : earlier.Fields,
        Inputs = typed.Inputs.Count > 0 ? typed.Inputs : earlier.Inputs,
        Grid = typed.Grid.UnionBy(earlier.Grid, source => source.Key).ToDictionary(),
        KeepSpikes = typed.KeepSpikes || earlier.KeepSpikes,
    };
}
