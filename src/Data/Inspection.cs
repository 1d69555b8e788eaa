using GpIdent.Numerics;

namespace GpIdent.Data;

/// <summary>The finite values of a variable, and how many others it has.</summary>
internal readonly record struct ValueRange(double Lowest, double Highest, long Missing);

/// <summary>A field as it was read, with the standard deviations of its values and of its noise.</summary>
internal sealed record FieldSurvey(Field Field, double Spread, double Noise);

/// <summary>What a file holds, and how it would be read.</summary>
/// <param name="Format">The file's format.</param>
/// <param name="Variables">All its variables, with the ranges of the first numeric ones.</param>
internal sealed record Inspection(string Format, IReadOnlyList<(Variable Variable, ValueRange? Range)> Variables)
{
    public const int MostSurveyed = 40;

    /// <summary>Null if there is a <see cref="Fault"/>.</summary>
    public Recording? Recording { get; init; }

    /// <summary>Why the variables cannot be put on a grid.</summary>
    public InputException? Fault { get; init; }

    public IReadOnlyList<FieldSurvey> Fields { get; init; } = [];

    /// <summary>How the ends of each space axis meet.</summary>
    public IReadOnlyList<Seam> Seams { get; init; } = [];

    /// <exception cref="InputException">The file cannot be opened, or is damaged.</exception>
    public static Inspection Of(IReadOnlyList<string> paths, ReadOptions options, CancellationToken cancellation)
    {
        var context = new RunContext { Cancellation = cancellation, MaxThreads = 1 };
        using var source = Source.Open(paths, options, context);
        var contents = source.Contents;
        var inspection = FileFormats.Guard(source.Name, () => new Inspection(
            contents.Format,
            [.. contents.Variables.Select((variable, i) => (variable, i < MostSurveyed ? RangeOf(variable, cancellation) : null))]));
        Recording recording;
        try
        {
            recording = DataFile.Observe(source, context).OnGrid(cancellation);
        }
        catch (InputException fault)
        {
            return inspection with { Fault = fault };
        }

        var (data, grid) = (recording.Trajectory, recording.Trajectory.Grid);
        return inspection with
        {
            Recording = recording,
            Fields = [.. data.Fields.Select(field =>
                new FieldSurvey(field, NoiseEstimate.Spread(field.Values.Span), NoiseEstimate.Level(grid, field)))],
            Seams = Periodicity.Detect(data, context),
        };
    }

    /// <summary>Null for a variable that cannot be read; if it is needed, reading the file says why.</summary>
    private static ValueRange? RangeOf(Variable variable, CancellationToken cancellation)
    {
        if (!variable.IsNumeric || variable.Size == 0)
        {
            return null;
        }

        try
        {
            variable.RequireLoadable();
            var (lowest, highest, missing) = (double.PositiveInfinity, double.NegativeInfinity, 0L);
            variable.Scan(Part.Real, values =>
            {
                cancellation.ThrowIfCancellationRequested();
                foreach (var value in values)
                {
                    (lowest, highest, missing) = double.IsFinite(value)
                        ? (Math.Min(lowest, value), Math.Max(highest, value), missing)
                        : (lowest, highest, missing + 1);
                }

                return true;
            });
            return new(lowest, highest, missing);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
