using System.CommandLine;
using System.Runtime.InteropServices;

namespace GpIdent.Benchmarks;

/// <summary>Measures the performance targets and prints them as a Markdown table.</summary>
internal static class TableCommand
{
    private static readonly Dictionary<string, Func<Bench, IEnumerable<Row>>> Sections = new()
    {
        ["auto"] = SpeedRows.Auto,
        ["clean"] = SpeedRows.Clean,
        ["release"] = NoiseRows.AgainstRelease,
        ["noise"] = NoiseRows.AgainstWhite,
        ["joint"] = JointRows.AgainstNumpy,
        ["frames"] = JointRows.Growth,
        ["narrow"] = TermRows.Narrow,
        ["wide"] = TermRows.Wide,
        ["paper"] = SpeedRows.Paper,
        ["dictionary"] = SpeedRows.Dictionary,
        ["rivals"] = SpeedRows.Rivals,
        ["product"] = ProductRows.Measure,
        ["large-paper"] = ScaleRows.Paper,
        ["large-auto"] = ScaleRows.Auto,
        ["larger-auto"] = ScaleRows.LargerAuto,
        ["reader"] = ScaleRows.Reader,
        ["formats"] = FormatRows.Measure,
        ["start"] = SpeedRows.Start,
        ["pysindy"] = PeerRows.Speed,
    };

    public static int Run(string[] arguments)
    {
        var rows = new Option<string[]>("--rows") { Description = "Measure only these.", AllowMultipleArgumentsPerToken = true };
        rows.AcceptOnlyFromAmong([.. Sections.Keys]);
        var reference = new Option<DirectoryInfo>("--reference") { Description = "The folder of the numpy implementation's run.py." };
        var threads = new Option<int[]>("--reference-threads")
        {
            Description = "The numbers of OpenBLAS threads to try for the reference. The fastest counts.",
            AllowMultipleArgumentsPerToken = true,
            DefaultValueFactory = _ => [1, Environment.ProcessorCount],
        };
        var enough = new Option<double>("--enough")
        {
            Description = "Stop the reference at this multiple of our time and give a lower bound. 0 lets it finish.",
            DefaultValueFactory = _ => 20,
        };
        var python = new Option<string>("--python")
        {
            Description = "A Python with numpy and scipy, and for its rows PySINDy.",
            DefaultValueFactory = _ => "/usr/bin/python3",
        };
        var command = new Option<FileInfo>("--gpident") { Description = "A published command. [default: publish this checkout]" };
        var release = new Option<FileInfo>("--release") { Description = "The published command of release 1.0.0, to compare with." };
        var quick = new Option<bool>("--quick") { Description = "Try the table out on small inputs. Its figures mean nothing." };
        var root = new RootCommand("Measures GpIdent against its targets. Give 'kernels' as the first word to run BenchmarkDotNet instead.")
        {
            rows, reference.AcceptExistingOnly(), threads, enough, python, command.AcceptExistingOnly(), release.AcceptExistingOnly(), quick,
        };
        var accuracy = new Option<bool>("--pysindy-accuracy") { Description = "Print the table of accuracy beside PySINDy instead." };
        var seed = new Option<int>("--seed") { Description = "The seed of the exam's draws.", DefaultValueFactory = _ => 100 };
        root.Add(accuracy);
        root.Add(seed);
        root.SetAction(given =>
        {
            using var bench = new Bench(given.GetValue(command)?.FullName, given.GetValue(python)!, given.GetValue(quick));
            (bench.Release, bench.Seed) = (given.GetValue(release)?.FullName, given.GetValue(seed));
            if (given.GetValue(reference) is { } folder)
            {
                bench.Reference =
                    new Reference(bench, Path.Combine(folder.FullName, "run.py"), given.GetValue(threads)!, given.GetValue(enough));
            }

            if (given.GetValue(accuracy))
            {
                PeerRows.PrintAccuracy(bench);
                return 0;
            }

            return Print(bench, given.GetValue(rows) is { Length: > 0 } chosen ? chosen : [.. Sections.Keys]);
        });
        return root.Parse(arguments).Invoke();
    }

    /// <returns>1 if a row could not be measured, else 0. A missed target is a finding, not a failure.</returns>
    private static int Print(Bench bench, string[] sections)
    {
        var processor = File.Exists("/proc/cpuinfo")
            ? File.ReadLines("/proc/cpuinfo")
                .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(": ")[^1]
            : null;
        Console.WriteLine($"{processor ?? RuntimeInformation.ProcessArchitecture.ToString()}, {Environment.ProcessorCount} cores, "
            + $"{32 * LaneSums.Lanes}-bit vectors, {RuntimeInformation.FrameworkDescription}"
            + (bench.IsQuick ? "; small inputs, as a trial" : ""));
        Console.WriteLine("\n| Work | Measured | Ratio | Target | Met |\n|---|---|---|---|---|");
        var status = 0;
        foreach (var section in sections)
        {
            try
            {
                foreach (var row in Sections[section](bench))
                {
                    Console.WriteLine(row);
                }
            }
            catch (InvalidOperationException failure)
            {
                Console.WriteLine($"| {section} | failed | | | |");
                Console.Error.WriteLine(failure.Message);
                status = 1;
            }
        }

        return status;
    }
}
