using GpIdent.Numerics;

namespace GpIdent.Data;

/// <summary>The finite values of a variable, and how many others it has.</summary>
internal readonly record struct ValueRange(double Lowest, double Highest, long Missing);

/// <summary>A field as it was read.</summary>
/// <param name="Name">Its name in equations.</param>
/// <param name="IsInput">Whether it is a known input.</param>
/// <param name="Spread">The standard deviation of its values.</param>
/// <param name="Noise">That of its noise. Null without a grid to tell it from.</param>
/// <param name="Measured">How many values were measured.</param>
/// <param name="Filled">How many a grid fills in.</param>
internal sealed record FieldSurvey(string Name, bool IsInput, double Spread, double? Noise, int Measured, int Filled);

/// <summary>What a file holds, and how it would be read.</summary>
/// <param name="Name">What to call it.</param>
/// <param name="Format">The file's format.</param>
/// <param name="Variables">All its variables, with the ranges of the first numeric ones.</param>
internal sealed record Inspection(string Name, string Format, IReadOnlyList<(Variable Variable, ValueRange? Range)> Variables)
{
    public const int MostSurveyed = 40;

    /// <summary>The data, with what a run would say about their grid. Null if there is a <see cref="Fault"/>.</summary>
    public Measurement? Measurement { get; init; }

    /// <summary>Each run, where there are several. The rest then describes the first.</summary>
    public IReadOnlyList<Inspection> Runs { get; init; } = [];

    /// <summary>Why the variables cannot be read.</summary>
    public InputException? Fault { get; init; }

    /// <summary>Whether the default pipeline would put the data on a full, even grid.</summary>
    public bool IsGridded => Seams.Count > 0;

    public IReadOnlyList<FieldSurvey> Fields { get; init; } = [];

    /// <summary>How the ends of each space axis meet. Empty without a grid.</summary>
    public IReadOnlyList<Seam> Seams { get; init; } = [];

    /// <param name="paths">The data.</param>
    /// <param name="options">How to read them.</param>
    /// <param name="route">Gives the grid that a run would use, or null if it would fit the measured values as they are.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The file cannot be opened, or is damaged.</exception>
    public static Inspection Of(
        IReadOnlyList<string> paths, ReadOptions options, Func<Observations, RunContext, Trajectory?> route, CancellationToken cancellation)
    {
        var isSeveral = options.Files is null or AxisNames.Runs && FileSeries.Expand(paths).Count > 1;
        try
        {
            var runs = RunSources.Read(
                paths, options, new RunContext { Cancellation = cancellation, MaxThreads = 1 }, (source, name, context) =>
                Of(source, name, route, context) is var run && run.Fault is not null && isSeveral ? throw run.Fault : run);
            return runs.Find(run => run.Fault is not null) ?? runs[0] with { Runs = runs.Count > 1 ? runs : [] };
        }
        catch (InputException fault) when (Ambiguity.FlagsOf(fault) is not null)
        {
            return new Inspection(paths[0], "", []) { Fault = fault };
        }
    }

    private static Inspection Of(Source source, string name, Func<Observations, RunContext, Trajectory?> route, RunContext context)
    {
        var inspection = FileFormats.Guard(source.Name, () => new Inspection(source.Name, source.Contents.Format,
            [.. source.Contents.Variables.Select((variable, i) =>
                (variable, i < MostSurveyed ? RangeOf(variable, context.Cancellation) : null))]));
        try
        {
            var measurement = DataFile.Observe(source, context);
            var run = new RunContext { Cancellation = context.Cancellation, MaxThreads = 1 };
            var grid = route(measurement.Observations, run);
            return inspection with
            {
                Measurement = measurement with
                {
                    Name = name,
                    Warnings = [.. run.Warnings, .. measurement.WarningsBeside(run.Warnings)],
                    Choices = [.. measurement.Choices, .. run.Choices],
                },
                Fields = grid is null
                    ? [.. measurement.Observations.Fields.Select(Survey)]
                    : [.. grid.Fields.Select(field => Survey(field, grid))],
                Seams = grid is null ? [] : Periodicity.Detect(grid, context),
            };
        }
        catch (InputException fault) when (inspection.Variables.Count > 0)
        {
            return inspection with { Fault = fault };
        }
    }

    private static FieldSurvey Survey(ObservedField field) =>
        new(field.Name, field.IsInput, NoiseEstimate.Spread(field.Values.Span), Noise: null, field.Values.Length, Filled: 0);

    private static FieldSurvey Survey(Field field, Trajectory data) => new(
        field.Name, field.IsInput, NoiseEstimate.Spread(field.Values.Span), NoiseEstimate.Level(data.Grid, field),
        field.Values.Length - field.Filled.Length, field.Filled.Length);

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
