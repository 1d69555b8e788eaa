using GpIdent.Host;
using GpIdent.Simulation;

namespace GpIdent;

/// <summary>Finds the equations behind a recording. It keeps no state, so one instance serves any number of threads.</summary>
/// <param name="plugins">The plugins that configurations can choose from. By default, the built-in ones.</param>
public sealed class Identifier(PluginCatalog? plugins = null)
{
    /// <summary>The plugins that configurations can choose from.</summary>
    public PluginCatalog Plugins { get; } = plugins ?? PluginCatalog.BuiltIn;

    /// <summary>The configuration of calls that give none. By default, the preset <c>auto</c>.</summary>
    public PipelineConfiguration DefaultConfiguration { get; init; } = PipelineConfiguration.Default;

    /// <summary>What plugins' constructors can ask for. Loggers come from its <c>ILoggerFactory</c>, or are silent.</summary>
    public IServiceProvider? Services { get; init; }

    /// <summary>Finds an equation for each field that is not an input.</summary>
    /// <exception cref="InputException">The configuration or the data cannot be used.</exception>
    /// <exception cref="PluginException">A plugin threw or broke its contract.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public Identification Identify(
        Trajectory trajectory,
        PipelineConfiguration? configuration = null,
        RunOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        DataChecks.RequireFinite(trajectory);
        return IdentifyFrom(Observations.Of(trajectory), configuration, options, cancellation);
    }

    /// <summary>Like <see cref="Identify"/>, from values at any positions and times.</summary>
    /// <exception cref="InputException">The configuration or the data cannot be used.</exception>
    /// <exception cref="PluginException">A plugin threw or broke its contract.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public Identification IdentifyFrom(
        Observations observations,
        PipelineConfiguration? configuration = null,
        RunOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(observations);
        var pipeline = ResolvedPipeline.Resolve(configuration ?? DefaultConfiguration, Catalog(options?.Progress));
        var context = ContextOf(options, cancellation);
        var result = Routing.GridOrNull(pipeline, observations, context) is { } trajectory
            ? new PipelineRun(pipeline, trajectory, context).Execute()
            : new JointRun(pipeline, observations, context).Execute();
        return options?.FitFormulas == false ? result : FormulaFit.AddTo(result);
    }

    /// <summary>
    /// Finds the equations that several recordings share. A varying coefficient is the same at the same place, and at the same time
    /// after each run's start. One run gives what <see cref="IdentifyFrom"/> does.
    /// </summary>
    /// <exception cref="InputException">The configuration or the data cannot be used, or a run is too sparse for a grid.</exception>
    /// <exception cref="PluginException">A plugin threw or broke its contract.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public Identification IdentifyRuns(
        IReadOnlyList<ObservedRun> runs,
        PipelineConfiguration? configuration = null,
        RunOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(runs);
        if (runs.Count < 2)
        {
            var only = runs.Count == 1 ? runs[0] : throw new InputException("There is no run. Give at least one.");
            return IdentifyFrom(only.Observations, configuration, options, cancellation);
        }

        var pipeline = ResolvedPipeline.Resolve(configuration ?? DefaultConfiguration, Plugins);
        var result = RunMajority.Find(leftOut =>
        {
            var context = ContextOf(options, cancellation);
            var notes = new RunNotes([.. runs.Select(run => run.Name)], context) { LeftOut = leftOut };
            return new PipelineRun(pipeline, RunSet.OnGrids(pipeline, runs, notes), notes, context).Execute();
        });
        return options?.FitFormulas == false ? result : FormulaFit.AddTo(result);
    }

    /// <summary>Checks a configuration without any data, and returns it as JSON with its plugins' defaults filled in.</summary>
    /// <exception cref="InputException">Lists every fault of the configuration.</exception>
    /// <exception cref="PluginException">A plugin's constructor threw.</exception>
    public string Resolve(PipelineConfiguration configuration)
    {
        ArgumentNullException.ThrowIfNull(configuration);
        return ResolvedPipeline.Resolve(configuration, Catalog(null)).ToJson();
    }

    /// <summary>The fields as a configuration's differentiator smooths them, on the whole grid, with each boundary settled.</summary>
    /// <exception cref="InputException">The differentiator's options or the data cannot be used.</exception>
    /// <exception cref="PluginException">The differentiator threw or broke its contract.</exception>
    public Trajectory Denoise(
        Trajectory trajectory,
        PipelineConfiguration? configuration = null,
        RunOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        DataChecks.RequireFinite(trajectory);
        var context = ContextOf(options, cancellation);
        return Smooth(SettledData.Detect(trajectory, context), configuration ?? DefaultConfiguration, context);
    }

    /// <summary>
    /// Like <see cref="Denoise"/>, with the differentiator and the boundaries of an earlier run, which may be a stored one.
    /// </summary>
    /// <exception cref="InputException">That differentiator is not loaded, or the data cannot be used.</exception>
    /// <exception cref="PluginException">The differentiator threw or broke its contract.</exception>
    public Trajectory DenoiseAs(
        Trajectory trajectory, Identification result, RunOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        ArgumentNullException.ThrowIfNull(result);
        DataChecks.RequireFinite(trajectory);
        var configuration = PipelineConfiguration.FromJson(result.Configuration, "the result's configuration");
        return Smooth(SettledData.Like(trajectory, result), configuration, ContextOf(options, cancellation));
    }

    /// <summary>
    /// The fields that obey the equations of an earlier run, which may be a stored one, and pass closest to some observations.
    /// </summary>
    /// <exception cref="InputException">The run's joint fit is not loaded, it found no equation, or the data do not suit it.</exception>
    /// <exception cref="PluginException">The joint fit threw or broke its contract.</exception>
    public Reconstruction Reconstruct(
        Observations observations, Identification result, RunOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(observations);
        ArgumentNullException.ThrowIfNull(result);
        ObservationChecks.RequireSuited(observations, result);
        var configuration = PipelineConfiguration.FromJson(result.Configuration, "the result's configuration");
        var joint = ResolvedPipeline.ResolvePart(Role.Joint, configuration, Catalog(options?.Progress));
        foreach (var equation in result.Equations)
        {
            TermSupport.Require([joint], [.. equation.Terms.Select(term => term.Term)], [equation.LeftSide], "use the grid route");
        }

        var fields = joint.Call((IJointFit plugin) => plugin.Reconstruct(observations, result, ContextOf(options, cancellation)));
        joint.Reject(JointAnswers.CheckReconstruction(fields, observations));
        return fields;
    }

    /// <summary>The plugins that a valid configuration uses.</summary>
    internal IReadOnlyList<PluginInfo> PluginsOf(PipelineConfiguration configuration) =>
        [.. ResolvedPipeline.Resolve(configuration, Catalog(null)).Parts.Select(part => part.Plugin)];

    private static RunContext ContextOf(RunOptions? options, CancellationToken cancellation) =>
        new() { Cancellation = cancellation, MaxThreads = options?.MaxThreads ?? Environment.ProcessorCount, Progress = options?.Progress };

    private PluginCatalog Catalog(IProgress<string>? progress) => Plugins.With(new(Services, progress));

    private Trajectory Smooth(SettledData data, PipelineConfiguration configuration, RunContext context)
    {
        var (grid, fields) = (data.Trajectory.Grid, data.Trajectory.Fields);
        var differentiator = ResolvedPipeline.ResolvePart(Role.Differentiator, configuration, Catalog(context.Progress));
        var derivatives =
            CheckedDerivatives.Prepare(differentiator, data.Trajectory, [.. fields.Select(field => new Factor(field.Name))], context);
        return new Trajectory(data.FullGrid, fields.Select(field =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var values = new double[grid.PointCount];
            derivatives.Read(new Factor(field.Name), new IndexRange(0, grid.Axes[0].Count), values);
            return new Field(field.Name, data.Restore(values)) { IsInput = field.IsInput };
        }));
    }
}
