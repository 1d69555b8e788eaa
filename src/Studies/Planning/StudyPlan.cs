using System.Globalization;

namespace GpIdent.Studies;

/// <summary>One row of a study's table. Rows whose <see cref="Job"/> has the same key share one run.</summary>
internal sealed record PlannedRun(ProblemEntry Problem, PipelineEntry Pipeline, RunJob Job)
{
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Pipeline.Label} on {Problem.Name}, {Job.Noise}% noise, seed {Job.Seed}");
}

/// <summary>A study that has passed every check, with its runs in the order problem, pipeline, noise, seed.</summary>
internal sealed record StudyPlan(Study Study, IReadOnlyList<PlannedRun> Runs)
{
    /// <exception cref="InputException">Lists every fault of the study.</exception>
    public static StudyPlan Load(string file, PluginCatalog plugins, CancellationToken cancellation = default)
    {
        var faults = new List<string>();
        var study = StudyReader.Read(file, faults, cancellation);
        var count = (double)study.Problems.Count * study.Pipelines.Count * study.NoiseLevels.Count * study.Seeds.Count;
        if (count > StudyReader.MostRuns)
        {
            faults.Add($"$: the study has more than {StudyReader.MostRuns} runs. Split it, or use fewer seeds.");
            study = study with { Problems = [] };
        }

        var (resolver, runs) = (new PipelineResolver(plugins, faults, cancellation), new List<PlannedRun>());
        var pipelines = study.Pipelines.Where(resolver.IsSound).ToArray();
        foreach (var problem in study.Problems)
        {
            var sample = problem.Subject.Sample(cancellation);
            sample = problem.Sampling?.Of(sample.OnGrid(new()), seed: 0) ?? sample;
            foreach (var pipeline in pipelines)
            {
                var levels = problem.Draw is { } draw && !study.StatesNoise ? [draw.Noise] : study.NoiseLevels;
                var resolved = levels.Select(level => level.Percent > 0).Distinct()
                    .ToDictionary(isNoisy => isNoisy, isNoisy => resolver.Resolve(pipeline, problem, isNoisy, sample));
                runs.AddRange(
                    from noise in levels
                    let configuration = resolved[noise.Percent > 0]
                    where configuration is not null
                    from seed in study.Seeds
                    select new PlannedRun(problem, pipeline, new RunJob
                    {
                        Source = problem.Subject.Source,
                        DataFingerprint = problem.Subject.Fingerprint,
                        Configuration = configuration.Json,
                        PluginFingerprint = configuration.PluginFingerprint,
                        StatesBoundaries = pipeline.UsesPaperSettings,
                        Noise = noise,
                        Sampling = problem.Sampling,
                        Seed = seed ^ (problem.Draw?.NoiseSeed ?? 0),
                        Predicts = study.TrajectoryError,
                    }));
            }
        }

        return faults.Count == 0
            ? new StudyPlan(study, runs)
            : throw new InputException([.. faults.Distinct().Select(fault => $"{file}: {fault}")]);
    }
}
