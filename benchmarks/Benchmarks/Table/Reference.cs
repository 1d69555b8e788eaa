using System.Globalization;
using System.IO.Compression;

namespace GpIdent.Benchmarks;

/// <summary>The numpy implementation that the speed targets are stated against.</summary>
/// <param name="bench">The files and runs of this table.</param>
/// <param name="script">Its run.py, which takes a method and a problem and ends by printing "; SECONDS s".</param>
/// <param name="threadCounts">The numbers of OpenBLAS threads to try. The fastest counts.</param>
/// <param name="enough">The multiple of our time at which it is stopped, or 0.</param>
internal sealed class Reference(Bench bench, string script, int[] threadCounts, double enough)
{
    private double longestStart;

    /// <summary>Has the reference write its noisy data, which it does just before it starts its clock.</summary>
    public void Save(string problem, int noise, string path)
    {
        var run = Child.Run(bench.Python(1, script, "auto", problem, "--noise", $"{noise}", "--save", path), _ => IsWhole(path));
        longestStart = Math.Max(longestStart, run.Seconds);
    }

    /// <summary>Our time against the time that the reference prints, which leaves out its own start-up and reading.</summary>
    public Row Compare(double target, string work, double ours, string method, string problem, int noise) =>
        threadCounts.Distinct().Select(threads => Compare(target, work, ours, threads, [method, problem, "--noise", $"{noise}"]))
            .MinBy(row => row.Ratio)!;

    /// <summary>The time that its joint fit prints for a sampling of a problem, which it also saves as a table.</summary>
    public double JointSeconds(string problem, string sampling, string table) => threadCounts.Distinct().Min(threads =>
    {
        var joint = Path.Combine(Path.GetDirectoryName(script)!, "run_joint.py");
        var output = Child.Run(bench.Python(threads, joint, problem, sampling, "--save", table)).Output!;
        Console.Error.WriteLine($"numpy {problem} {sampling}, threads {threads}: {output.Trim()}");
        return PrintedSeconds(output);
    });

    private static double PrintedSeconds(string output) =>
        double.Parse(output.Split(';')[^1].Trim().TrimEnd('s'), CultureInfo.InvariantCulture);

    private Row Compare(double target, string work, double ours, int threads, string[] arguments)
    {
        // Twice the start-up that was seen is taken off a stopped run, so that the bound is safe.
        var limit = enough > 0 ? (enough * ours) + (2 * longestStart) : double.PositiveInfinity;
        var run = Child.Run(bench.Python(threads, [script, .. arguments]), seconds => seconds > limit);
        if (run.Output is null)
        {
            var stopped = run.Seconds - (2 * longestStart);
            var measured = $"{ours:F2} s against over {stopped:F0} s";
            return Row.AtLeast(target, work, ours, stopped) with { Measured = measured, IsLowerBound = true };
        }

        Console.Error.WriteLine($"numpy {string.Join(' ', arguments)}, threads {threads}: {run.Output.Trim()}");
        return Row.AtLeast(target, work, ours, PrintedSeconds(run.Output));
    }

    private static bool IsWhole(string archive)
    {
        try
        {
            using var zip = ZipFile.OpenRead(archive);
            return zip.Entries.Count > 0;
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException)
        {
            return false;
        }
    }
}
