using System.CommandLine;
using GpIdent.Data;

namespace GpIdent.Cli;

/// <summary>Reads data for a saved result, so that the flags that were needed to identify it need not be typed again.</summary>
internal static class EarlierReading
{
    /// <summary>
    /// Reads data with the typed flags. If they are of the same kind as those that the result came from,
    /// that run's flags fill the gaps, unless the data cannot be read that way.
    /// </summary>
    public static IReadOnlyList<Measurement> Observe(
        IReadOnlyList<string> paths, ReadOptions typed, Identification result, CancellationToken cancellation)
    {
        // One run of several may have been saved on its own.
        ReadOptions[] attempts = FlagsOf(result, Path.GetExtension(paths[0])) is not { } flags ? []
            : flags.Axes.Contains(AxisNames.Runs) ? [flags, flags with { Axes = [.. flags.Axes.Except([AxisNames.Runs])] }]
            : [flags];
        foreach (var earlier in attempts)
        {
            try
            {
                var runs = DataFile.ObserveRuns(paths, Merge(typed, earlier), cancellation);

                // A range such as t=0:1 would silently squeeze a longer recording.
                var fitting = earlier.Grid.Where(source => !source.Value.Contains(':', StringComparison.Ordinal)
                    || HasSamePoints(result, runs[0].Observations, source.Key)).ToDictionary();
                return fitting.Count == earlier.Grid.Count
                    ? runs
                    : DataFile.ObserveRuns(paths, Merge(typed, earlier with { Grid = fitting }), cancellation);
            }
            catch (InputException)
            {
                // The typed flags get their turn, and the message will be about them.
            }
        }

        return DataFile.ObserveRuns(paths, typed, cancellation);
    }

    /// <summary>Off the grid route a result has a grid of its own, which says nothing about the number of points measured.</summary>
    private static bool HasSamePoints(Identification result, Observations data, string axis) => result.Route != Route.Grid
        || (data.Axes.FirstOrDefault(candidate => candidate.Name == axis) is { } read && result.Grid.IndexOf(axis) is var at and >= 0
            && Math.Abs((SmallestStep(read.Levels.ToArray()) / result.Grid.Axes[at].Step) - 1) < 1e-6);

    private static double SmallestStep(double[] levels) => levels.Zip(levels.Skip(1), (one, next) => next - one).DefaultIfEmpty().Min();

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
        Columns = typed.Columns.Count > 0 ? typed.Columns : earlier.Columns,
        Crop = typed.Crop.UnionBy(earlier.Crop, range => range.Key).ToDictionary(),
        Files = typed.Files ?? earlier.Files,
        Missing = [.. typed.Missing.Union(earlier.Missing)],
        TimeZone = typed.TimeZone ?? earlier.TimeZone,
    };
}
