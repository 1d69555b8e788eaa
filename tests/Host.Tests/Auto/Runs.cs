using System.Collections.Concurrent;
using GpIdent.Simulation;

namespace GpIdent.Host.Tests;

/// <summary>Runs the default preset on simulated problems, each of which is solved once.</summary>
internal static class Runs
{
    private static readonly ConcurrentDictionary<string, Trajectory> Solutions = new();

    public static Problem Load(string name) =>
        Problem.Load(Problem.BuiltInNames.Contains(name) ? name : Repository.PathOf($"config/studies/problems/{name}.json"));

    /// <summary>The problem's noisy solution, with nothing said about its boundaries.</summary>
    public static Trajectory Data(string name, double noise)
    {
        var clean = Solutions.GetOrAdd(name, _ => Simulator.Run(Load(name)));
        return Noise.Add(new(new(clean.Grid.Axes.Select(axis => axis.WithBoundary(Boundary.Unknown))), clean.Fields), noise, 7);
    }

    public static Identification Auto(Trajectory data, params string[] settings) =>
        new Identifier().Identify(data, PipelineConfiguration.Default.With(settings));

    public static string[] Codes(this Identification result) => [.. result.Warnings.Select(warning => warning.Code)];
}
