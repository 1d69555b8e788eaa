using System.Globalization;
using System.Text.Json.Nodes;
using GpIdent.Host;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>A complete configuration, and what stands for the code of the outside plugins that it uses.</summary>
internal sealed record ResolvedConfiguration(string Json, string PluginFingerprint);

/// <summary>Works out each pipeline's configuration on each problem, and notes what the host would refuse.</summary>
internal sealed class PipelineResolver(PluginCatalog plugins, List<string> faults, CancellationToken cancellation)
{
    private readonly Dictionary<string, string> fileDigests = [];

    /// <summary>Checks a pipeline by itself, so that its faults are told once and not for each problem.</summary>
    public bool IsSound(PipelineEntry pipeline) => Noting(pipeline.Path, () => Layer(pipeline, [])) is not null;

    public ResolvedConfiguration? Resolve(PipelineEntry pipeline, ProblemEntry problem, bool isNoisy, Observations sample) =>
        Noting($"{pipeline.Path} on \"{problem.Name}\"", () =>
        {
            cancellation.ThrowIfCancellationRequested();
            var timeOrder = problem.Subject.Truth.Select(equation => equation.LeftSide.Order).DefaultIfEmpty().Max();
            Assignment[] known = timeOrder > 0 ? [Assign("timeOrder", timeOrder), .. problem.Settings] : [.. problem.Settings];
            known = problem.Subject.Geometry == Geometry.Flat ? known : [new("geometry", $"{problem.Subject.Geometry}"), .. known];
            var resolved = Layer(pipeline, known);
            if (pipeline.UsesPaperSettings)
            {
                var paper = problem.Subject.Paper ?? throw new InputException(
                    "paperSettings is true, but the problem has no \"paper\" settings. "
                    + "Add them to a problem file, or use the problem's \"set\".");
                string[] given = [.. OwnKeys(pipeline), .. known.Select(setting => setting.Key)];
                var open = PaperAssignments(paper, resolved, isNoisy)
                    .Where(setting => !given.Contains(setting.Key, StringComparer.OrdinalIgnoreCase));
                resolved = Layer(pipeline, known, [.. open]);
            }

            // Their constructors make every check that needs the data.
            var context = new RunContext { Cancellation = cancellation };
            _ = Routing.GridOrNull(resolved, sample, context) is { } trajectory
                ? (object)new PipelineRun(resolved, trajectory, context)
                : new JointRun(resolved, sample, context);
            var outside = resolved.Parts.Where(part => !part.Plugin.IsBuiltIn).Select(part => part.Plugin.Source);
            return new ResolvedConfiguration(resolved.ToJson(), string.Join(' ', outside.Select(DigestOf)));
        });

    /// <summary>Each of the paper's settings that the pipeline's plugins have a use for.</summary>
    private static IEnumerable<Assignment> PaperAssignments(PaperSettings paper, ResolvedPipeline pipeline, bool isNoisy)
    {
        if (pipeline[Role.Differentiator].Plugin.IsCalled("sdd") && (isNoisy ? paper.Window : 0) is { } window)
        {
            yield return Assign("differentiator.window", window);
        }

        if (paper.MaxDerivative is { } order && pipeline.Options.Dictionary.Terms is null)
        {
            yield return Assign("dictionary.maxDerivative", order);
        }

        if (isNoisy && paper.NoisyThreshold is { } threshold && pipeline[Role.Selector].Plugin.IsCalled("rr"))
        {
            yield return Assign("selector.threshold", threshold);
        }

        if (pipeline.SlicedBasis is null)
        {
            foreach (var (axis, size) in paper.Bases)
            {
                yield return Assign($"basis.sizes.{axis}", size);
            }
        }
        else if (paper.Bases.Count > 0 && pipeline[Role.Basis].Plugin.IsCalled("slices"))
        {
            // Slices follow one axis only, so they take the one along which the coefficients vary most.
            yield return new Assignment("basis.along", paper.Bases.MaxBy(axis => (axis.Value, axis.Key == "t")).Key);
        }
    }

    private static Assignment Assign(string key, double value) => new(key, value.ToString(CultureInfo.InvariantCulture));

    private static IEnumerable<string> OwnKeys(PipelineEntry pipeline)
    {
        static IEnumerable<string> Leaves(string key, JsonNode? value) =>
            value is JsonObject section ? section.SelectMany(member => Leaves($"{key}.{member.Key}", member.Value)) : [key];
        return pipeline.Settings.Concat(pipeline.Swept.Select(value => value.Setting))
            .SelectMany(setting => Leaves(setting.Key, JsonNode.Parse(setting.Json)));
    }

    /// <summary>The settings form one layer, so that a swept plugin name does not drop the options set beside it.</summary>
    private ResolvedPipeline Layer(PipelineEntry pipeline, Assignment[] ofProblem, Assignment[]? ofPaper = null)
    {
        Assignment[] settings = [.. ofProblem, .. pipeline.Settings, .. pipeline.Swept.Select(value => value.Setting), .. ofPaper ?? []];
        return ResolvedPipeline.Resolve(pipeline.Base.With(settings.Select(setting => setting.ToString())), plugins);
    }

    private string DigestOf(string file) =>
        fileDigests.TryGetValue(file, out var digest) ? digest : fileDigests[file] = File.Exists(file) ? Digest.OfFile(file) : file;

    private T? Noting<T>(string where, Func<T> check)
        where T : class
    {
        try
        {
            return check();
        }
        catch (Exception failure) when (failure is InputException or PluginException)
        {
            faults.AddRange(((failure as InputException)?.Faults ?? [failure.Message]).Select(fault => $"{where}: {fault}"));
            return null;
        }
    }
}
