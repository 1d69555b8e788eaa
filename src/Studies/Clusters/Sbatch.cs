using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using GpIdent.Reports;

namespace GpIdent.Studies;

/// <summary>Calls sbatch and reads its answer.</summary>
internal static partial class Sbatch
{
    /// <summary>Passes the job's number to <paramref name="submitted"/>, and every other line to <paramref name="remarked"/>.</summary>
    /// <exception cref="InputException">There is no sbatch, or it refused the job.</exception>
    public static void Submit(
        string script, IEnumerable<string> arguments, Action<string> submitted, Action<string> remarked, CancellationToken cancellation)
    {
        using var sbatch = Start(script, arguments);
        using var stop = cancellation.Register(sbatch.Kill);

        // An option that lacks its value swallows the script's name, and sbatch would then wait for a script to be typed.
        sbatch.StandardInput.Close();
        var remarks = new Queue<string>();
        var hasJob = false;
        void Relay()
        {
            while (remarks.TryDequeue(out var remark))
            {
                remarked(remark);
            }
        }

        // Until there is a job, a remark may be the reason for a refusal, and is held back.
        void Hear(string line, bool mayNameJob)
        {
            lock (remarks)
            {
                if (mayNameJob && !hasJob && JobLine().Match(line) is { Success: true } job)
                {
                    hasJob = true;
                    submitted(job.Groups["number"].Value);
                }
                else if (!string.IsNullOrWhiteSpace(line))
                {
                    remarks.Enqueue(line);
                }

                if (hasJob)
                {
                    Relay();
                }
            }
        }

        Task.WaitAll(Listen(sbatch.StandardOutput, line => Hear(line, true)), Listen(sbatch.StandardError, line => Hear(line, false)));
        sbatch.WaitForExit();
        cancellation.ThrowIfCancellationRequested();

        // Once there is a job, a failure of sbatch --wait is a task's, and shows as runs without a record.
        if (!hasJob && sbatch.ExitCode != 0)
        {
            var reason = string.Join('\n', remarks);
            throw new InputException($"sbatch refused {PlainText.Safe(script)}: {reason}\n{Advice(reason)}");
        }

        Relay();
    }

    private static async Task Listen(StreamReader stream, Action<string> heard)
    {
        while (await stream.ReadLineAsync().ConfigureAwait(false) is { } line)
        {
            heard(line);
        }
    }

    private static string Advice(string reason) =>
        reason.Contains("job array specification", StringComparison.OrdinalIgnoreCase)
        || reason.Contains("MaxArraySize", StringComparison.OrdinalIgnoreCase)
            ? "Lower --tasks: it must stay below the cluster's MaxArraySize, which scontrol show config prints."
            : reason.Contains("MaxSubmit", StringComparison.OrdinalIgnoreCase)
                ? "Lower --tasks: each task counts towards the number of jobs that you may have in the queue."
                : "Give it what your cluster needs with --sbatch, as in --sbatch partition=short.";

    private static Process Start(string script, IEnumerable<string> arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo("sbatch", ["--parsable", .. arguments, script])
            {
                WorkingDirectory = Path.GetDirectoryName(script),
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception absent)
        {
            throw new InputException(
                "--slurm needs sbatch, which is not on the PATH. The script is written, with your options. Where Slurm is, run: "
                    + Shell.Quote(["sbatch", script]),
                absent);
        }
    }

    // A site's wrapper may print a banner first, or drop --parsable.
    [GeneratedRegex(@"^\s*(Submitted batch job )?(?<number>[0-9]+)(;.*| on cluster .*)?\s*$")]
    private static partial Regex JobLine();
}
