using GpIdent.Host;
using GpIdent.Numerics;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>
/// The end of a recording, which no pipeline sees, as a test of their equations. It is forecast in a few stretches, so that chaos
/// does not spoil every forecast alike.
/// </summary>
internal sealed class HeldOutEnd
{
    public const int MostStretches = 3;

    private const int FewestIntervals = 4;

    /// <summary>About this many seconds of one core for a stretch. The work is counted, so every machine gives the same table.</summary>
    private const double WorkLimit = 20;

    private readonly Observations data;
    private readonly RunContext context;

    /// <summary>Gives every equation the same initial and boundary values. Null where the data are too sparse to denoise alone.</summary>
    private readonly Trajectory? denoised;

    /// <exception cref="InputException">The recording is too short to spare its end.</exception>
    public HeldOutEnd(Observations data, double percent, RunContext context)
    {
        (this.data, this.context, Start) = (data, context, StartOf(data, percent));
        var quiet = new RunContext { Cancellation = context.Cancellation, MaxThreads = context.MaxThreads };
        var grid = Routing.GridOrNull(ResolvedPipeline.Resolve(PipelineConfiguration.Default, PluginCatalog.BuiltIn), data, quiet);
        denoised = grid is null ? null : new Identifier().Denoise(grid, null, Options, context.Cancellation);
    }

    /// <summary>The last time that the pipelines see.</summary>
    public double Start { get; }

    public double End => data.Axes[^1].End;

    /// <summary>Whether <see cref="ScoreDenoised"/> can be called.</summary>
    public bool IsDenoised => denoised is not null;

    private RunOptions Options => new() { MaxThreads = context.MaxThreads };

    /// <summary>The last time that is kept when a percentage of the measured times is held out.</summary>
    /// <exception cref="InputException">That would hold out nothing, or keep too little.</exception>
    public static double StartOf(Observations data, double percent)
    {
        var times = data.Axes[^1].Levels.Span;
        if (times.Length == 1)
        {
            throw new InputException("These data have no time, so no end can be held out. Run identify with each pipeline instead.");
        }

        var held = (int)Math.Round(times.Length * percent / 100);
        return held >= 1 && times.Length - held >= 2
            ? times[^(held + 1)]
            : throw new InputException(FormattableString.Invariant(
                $"--hold-out {percent} would hold out {held} of the {times.Length} measured times. Choose another share, or record more."));
    }

    /// <summary>Adds the errors of a model's forecasts.</summary>
    /// <exception cref="InputException">The model has no equation, or cannot be stepped in time.</exception>
    /// <exception cref="SimulationException">The model is ill-posed, blows up or needs too much work.</exception>
    public void Score(Identification model, ForecastError error)
    {
        var fields = denoised ?? new Identifier().Reconstruct(data, model, Options, context.Cancellation).Trajectory;
        var options = new PredictionOptions { FitStart = false, WorkLimit = WorkLimit };
        foreach (var stretch in Stretches(fields))
        {
            var forecast = Predictor.Run(model, stretch, options, context).Trajectory;

            // A field without an equation is forecast not to change.
            Add(stretch, name => forecast.Fields.Any(field => field.Name == name) ? forecast : FirstFrame(stretch), error);
        }
    }

    /// <summary>Adds the errors of the denoised data, which are about the noise, and those of forecasting no change.</summary>
    public void ScoreDenoised(ForecastError noise, ForecastError noChange)
    {
        foreach (var stretch in Stretches(denoised!))
        {
            Add(stretch, _ => stretch, noise);
            Add(stretch, _ => FirstFrame(stretch), noChange);
        }
    }

    private static Trajectory FirstFrame(Trajectory stretch) => stretch.Frames(new(0, 1));

    private IEnumerable<Trajectory> Stretches(Trajectory fields)
    {
        var time = fields.Grid.Time;
        var first = Math.Clamp((int)Math.Floor(((Start - time.Start) / time.Step) + 1e-6), 0, time.Count - 2);
        var intervals = time.Count - 1 - first;
        var count = Math.Clamp(intervals / FewestIntervals, 1, MostStretches);
        int Edge(int number) => first + (intervals * number / count);
        return Enumerable.Range(0, count).Select(number => fields.Frames(new(Edge(number), Edge(number + 1) - Edge(number) + 1)));
    }

    private void Add(Trajectory stretch, Func<string, Trajectory> forecastOf, ForecastError error)
    {
        var time = stretch.Grid.Time;
        var (after, until) = (Math.Max(Start, time.Start + (1e-6 * time.Step)), time.End + (1e-6 * time.Step));
        foreach (var field in data.Fields.Where(field => !field.IsInput))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var (forecast, spread, point) = (forecastOf(field.Name), NoiseEstimate.Spread(field.Values.Span), 0);
            var (shape, values, coordinate) = (forecast.Grid.Shape(), forecast[field.Name].Values, new Func<int, double>(Coordinate));
            for (; point < field.Values.Length && spread > 0; point++)
            {
                if (Coordinate(shape.Length - 1) is var at && at > after && at <= until)
                {
                    var value = Interpolation.Linear(forecast.Grid, shape, values.Span, coordinate);
                    error.Add((at - time.Start) / time.Length, (value - field.Values.Span[point]) / spread);
                }
            }

            double Coordinate(int axis) => field.Coordinates[axis].Span[point];
        }
    }
}
