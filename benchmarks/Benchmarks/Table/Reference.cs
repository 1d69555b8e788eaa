using System.Globalization;
using System.IO.Compression;

namespace GpIdent.Benchmarks;

/// <summary>The numpy implementation that the speed targets are stated against.</summary>
/// <param name="bench">The files and runs of this table.</param>
/// <param name="script">Its run.py, which takes a method and a problem and ends by printing "; SECONDS s".</param>
/// <param name="threads">The threads that OpenBLAS may use.</param>
/// <param name="enough">The multiple of our time at which it is stopped, or 0.</param>
internal sealed class Reference(Bench bench, string script, int threads, double enough)
{
    private double longestStart;

    /// <summary>Has the reference write its noisy data, which it does just before it starts its clock.</summary>
    public void Save(string problem, int noise, string path)
    {
        var run = Child.Run(bench.Python(threads, script, "auto", problem, "--noise", $"{noise}", "--save", path), _ => IsWhole(path));
        longestStart = Math.Max(longestStart, run.Seconds);
    }

    /// <summary>Our time against the time that the reference prints, which leaves out its own start-up and reading.</summary>
    public Row Compare(double target, string work, double ours, string method, string problem, int noise)
    {
        // Twice the start-up that was seen is taken off a stopped run, so that the bound is safe.
        var limit = enough > 0 ? (enough * ours) + (2 * longestStart) : double.PositiveInfinity;
        var run = Child.Run(bench.Python(threads, script, method, problem, "--noise", $"{noise}"), seconds => seconds > limit);
        if (run.Output is null)
        {
            var stopped = run.Seconds - (2 * longestStart);
            var measured = $"{ours:F2} s against over {stopped:F0} s";
            return Row.AtLeast(target, work, ours, stopped) with { Measured = measured, IsLowerBound = true };
        }

        return Row.AtLeast(target, work, ours, double.Parse(run.Output.Split(';')[^1].Trim().TrimEnd('s'), CultureInfo.InvariantCulture));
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
