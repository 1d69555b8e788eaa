using System.Text.Json;
using GpIdent.Data;
using GpIdent.Simulation;
using GpIdent.Studies;

namespace GpIdent.Benchmarks;

/// <summary>A draw of the exam with some noise, as a file that GpIdent and PySINDy both read.</summary>
internal sealed record PeerCase(Draw Draw, string File)
{
    public int TimeOrder => Draw.Problem.TimeOrder;

    /// <summary>The first draws of each family that have, or do not have, a varying coefficient, with their clean data.</summary>
    public static (Draw Draw, Trajectory Clean)[] Draws(int seed, int perFamily, bool varies) =>
    [
        .. Enumerable.Range(0, perFamily).SelectMany(skipped => Enumerable.Range(0, Family.All.Count).Select(family =>
                Enumerable.Range(0, Draw.MostDraws / Family.All.Count).Select(round => Draw.Of(seed, (round * Family.All.Count) + family))
                    .Where(draw => Varies(draw.Problem) == varies).ElementAt(skipped)))
            .Select(draw => (draw, Simulator.Run(draw.Problem))),
    ];

    public static PeerCase[] Write(Bench bench, IEnumerable<(Draw Draw, Trajectory Clean)> draws, NoiseSetting noise) =>
    [
        .. draws.Select(each =>
        {
            var file = bench.PathOf($"{each.Draw.Problem.Name} {noise}.npz".Replace(':', '-'));
            TrajectoryFile.Write(file, noise.AddTo(each.Clean, each.Draw.NoiseSeed));
            return new PeerCase(each.Draw, file);
        }),
    ];

    /// <summary>What weak_sindy.py answers for each case.</summary>
    public static T[] Ask<T>(Bench bench, string task, IEnumerable<PeerCase> cases, string? command = null)
    {
        string[] words =
            [Bench.InCheckout("benchmarks/Benchmarks/Peer/weak_sindy.py"), task, .. cases.Select(each => $"{each.File}:{each.TimeOrder}")];

        // Its products are too small to gain from more threads, and idle ones would spin while gpident runs.
        var call = bench.Python(threads: 1, words);
        (call.Environment["PYTHONPATH"], call.Environment["GPIDENT_COMMAND"]) = (Bench.InCheckout("python/src"), command);
        return [.. Child.Run(call, _ => false).Output!.Split('\n').Where(line => line.StartsWith('['))
            .Select(line => JsonSerializer.Deserialize<T>(line)!)];
    }

    private static bool Varies(Problem problem) =>
        problem.Truth(problem.Grid).Equations.SelectMany(equation => equation.Terms).Any(term => !term.Coefficient.IsConstant);
}
