using System.Diagnostics;
using System.Reflection;
using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Benchmarks;

/// <summary>The published command, its input files in a temporary folder, and the runs made so far.</summary>
internal sealed class Bench(string? publishedCommand, string python, bool isQuick) : IDisposable
{
    private const int MostRepeats = 3;

    /// <summary>A run on all cores feels anything else that the machine does, so it is repeated more.</summary>
    private const int CorePairs = 7;
    private const double EnoughSeconds = 15;

    private static readonly string Checkout =
        typeof(Bench).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "RepositoryRoot").Value!;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gpident-benchmarks-");
    private readonly Dictionary<string, Child> runs = [];
    private readonly Dictionary<string, Trajectory> solutions = [];

    public bool IsQuick => isQuick;

    /// <summary>Picks the exam's draws.</summary>
    public int Seed { get; set; }

    public Reference? Reference { get; set; }

    /// <summary>The published command of release 1.0.0, if it was given.</summary>
    public string? Release { get; set; }

    public string Command => publishedCommand ??= Publish("src/Cli", "gpident");

    /// <summary>The median seconds of two programs, run in turn.</summary>
    public static (double First, double Second) InTurn(int repeats, ProcessStartInfo first, ProcessStartInfo second)
    {
        var pairs = Enumerable.Range(0, repeats).Select(_ => (First: Child.Run(first).Seconds, Second: Child.Run(second).Seconds)).ToList();
        double Median(IEnumerable<double> times) => times.Order().ElementAt(repeats / 2);
        return (Median(pairs.Select(pair => pair.First)), Median(pairs.Select(pair => pair.Second)));
    }

    public static string InCheckout(string path) => Path.Combine(Checkout, path);

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    /// <summary>Publishes a project of the checkout and returns its executable.</summary>
    public string Publish(string project, string program)
    {
        Console.Error.WriteLine($"publishing {project}");
        Child.Run(
            new("dotnet", ["publish", Path.Combine(Checkout, project), "-c", "Release", "-o", PathOf(program), "-p:RunAnalyzers=false"]));
        return Path.Combine(PathOf(program), OperatingSystem.IsWindows() ? $"{program}.exe" : program);
    }

    /// <summary>A call of Python in which OpenBLAS picks its own kernel.</summary>
    public ProcessStartInfo Python(int threads, params IEnumerable<string> arguments)
    {
        var call = new ProcessStartInfo(python, ["-B", .. arguments]);
        call.Environment.Remove("OPENBLAS_CORETYPE");
        call.Environment.Remove("OPENBLAS_L2_SIZE");
        call.Environment["OPENBLAS_NUM_THREADS"] = $"{threads}";
        call.Environment["OPENBLAS_VERBOSE"] = "2";
        return call;
    }

    /// <summary>
    /// A built-in problem's data. Where the reference is at hand it draws the noise, so that both sides read the same file.
    /// </summary>
    public string Data(string problem, int noise)
    {
        var path = PathOf($"{problem}-{noise}.npz");
        if (!File.Exists(path) && noise > 0)
        {
            Reference?.Save(problem, noise, path);
        }

        return Data(problem, new NoiseSetting(NoiseKind.White, noise));
    }

    /// <summary>The same with any kind of noise, which is drawn here unless the file is already there.</summary>
    public string Data(string problem, NoiseSetting noise)
    {
        var path = PathOf($"{problem}-{noise}.npz".Replace(':', '-'));
        if (!File.Exists(path))
        {
            var clean = solutions.GetValueOrDefault(problem) ?? (solutions[problem] = Simulator.Run(Problem.Load(problem)));
            TrajectoryFile.Write(path, noise.AddTo(clean, seed: 0));
        }

        return path;
    }

    /// <summary>The median of up to three runs of the whole command. Each is shown with the first line that it printed.</summary>
    public Child Measure(params string[] arguments)
    {
        var key = string.Join(' ', arguments).Replace(folder.FullName + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
        if (!runs.TryGetValue(key, out var median))
        {
            var repeats = new List<Child>();
            while (repeats.Count < (isQuick ? 1 : MostRepeats) && (repeats.Count != 1 || repeats[0].Seconds < EnoughSeconds))
            {
                repeats.Add(Child.Run(new(Command, arguments), _ => false));
            }

            runs[key] = median = repeats.OrderBy(run => run.Seconds).ElementAt(repeats.Count / 2);
            Console.Error.WriteLine($"{median.Seconds,6:F2} s  gpident {key}\n          {median.Output!.Split('\n')[0]}");
        }

        return median;
    }

    /// <summary>The median seconds on two cores and on one, from runs in turn. On Linux the whole process is pinned to them.</summary>
    public (double Two, double One) OnCores(string[] arguments)
    {
        ProcessStartInfo Call(int cores) => OperatingSystem.IsLinux()
            ? new("taskset", ["--cpu-list", $"0-{cores - 1}", Command, .. arguments])
            : new(Command, [.. arguments, "--threads", $"{cores}"]);
        return InTurn(isQuick ? 1 : CorePairs, Call(2), Call(1));
    }

    public void Dispose() => folder.Delete(recursive: true);
}
