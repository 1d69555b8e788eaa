using System.ComponentModel;
using System.Diagnostics;

namespace GpIdent.Benchmarks;

/// <summary>One run of a program.</summary>
/// <param name="Seconds">The wall time.</param>
/// <param name="PeakBytes">The most resident memory, where the run was watched.</param>
/// <param name="Output">Its standard output, or null if it was stopped.</param>
/// <param name="Error">Its standard error.</param>
internal sealed record Child(double Seconds, long PeakBytes, string? Output, string Error)
{
    private const int WatchMilliseconds = 20;

    /// <summary>Runs a program to its end.</summary>
    /// <param name="call">The program and its arguments.</param>
    /// <param name="shouldStop">Given the seconds so far, whether to stop it. A run is watched only if this is given.</param>
    /// <exception cref="InvalidOperationException">It could not start, or failed.</exception>
    public static Child Run(ProcessStartInfo call, Func<double, bool>? shouldStop = null)
    {
        call.RedirectStandardOutput = call.RedirectStandardError = true;
        var clock = Stopwatch.StartNew();
        using var process = Start(call);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        long peak = 0;
        while (!process.WaitForExit(shouldStop is null ? Timeout.Infinite : WatchMilliseconds))
        {
            peak = Math.Max(peak, PeakOf(process));
            if (clock.Elapsed.TotalSeconds is var soFar && shouldStop!(soFar))
            {
                process.Kill(entireProcessTree: true);
                process.WaitForExit();
                return new(soFar, peak, null, "");
            }
        }

        var (seconds, words) = (clock.Elapsed.TotalSeconds, $"{call.FileName} {string.Join(' ', call.ArgumentList)}");
        return process.ExitCode == 0
            ? new(seconds, peak, output.Result, error.Result)
            : throw new InvalidOperationException($"{words} ended with code {process.ExitCode}:\n{output.Result}{error.Result}");
    }

    private static Process Start(ProcessStartInfo call)
    {
        try
        {
            return Process.Start(call)!;
        }
        catch (Win32Exception failure)
        {
            throw new InvalidOperationException(failure.Message, failure);
        }
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It ended just now.
            return 0;
        }
    }
}
