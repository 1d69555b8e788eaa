using System.ComponentModel;
using System.Diagnostics;
using GpIdent.Data;
using GpIdent.Reports;

namespace GpIdent.Studies;

/// <summary>A study as a Slurm job array, with one shard to a task.</summary>
/// <param name="Command">The program and arguments that run the whole study, with absolute paths.</param>
/// <param name="Tasks">The number of shards.</param>
internal sealed record SlurmArray(IReadOnlyList<string> Command, int Tasks)
{
    /// <summary>No user's text goes into a directive, since sbatch has its own rules of quoting.</summary>
    public string Script => $$"""
        #!/usr/bin/env bash
        #SBATCH --job-name=gpident-study
        #SBATCH --array=1-{{Numbers.Whole(Tasks)}}
        exec {{Shell.Quote(Command)}} \
          --shard "$SLURM_ARRAY_TASK_ID/{{Numbers.Whole(Tasks)}}" --threads "${SLURM_CPUS_PER_TASK:-1}"

        """.ReplaceLineEndings("\n");

    /// <summary>Writes the script into a folder, where the tasks' logs go too, and submits it.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="options">Further arguments of sbatch. With <c>--wait</c> it returns when all tasks have ended.</param>
    /// <param name="submitted">Receives the job's number.</param>
    /// <param name="cancellation">Stops the waiting, but not the job.</param>
    /// <exception cref="InputException">There is no sbatch, or it refused the job.</exception>
    public void Submit(string folder, IEnumerable<string> options, Action<string> submitted, CancellationToken cancellation)
    {
        var script = Path.GetFullPath(Path.Combine(folder, "job.sh"));
        AtomicFile.WriteAllText(script, Script);
        using var sbatch = Start(script, options);
        using var stop = cancellation.Register(sbatch.Kill);
        var errors = sbatch.StandardError.ReadToEndAsync(CancellationToken.None);
        var job = sbatch.StandardOutput.ReadLine()?.Split(';')[0];
        if (job is not null)
        {
            submitted(job);
        }

        sbatch.WaitForExit();
        cancellation.ThrowIfCancellationRequested();

        // Once there is a job, a failure of sbatch --wait is a task's, and shows as runs without a record.
        if (job is null && sbatch.ExitCode != 0)
        {
            throw new InputException(
                $"sbatch refused {script}: {errors.GetAwaiter().GetResult().Trim()}\n"
                + "Give it what your cluster needs with --sbatch, as in --sbatch partition=short.");
        }
    }

    private static Process Start(string script, IEnumerable<string> options)
    {
        // Slurm reads % as a placeholder in the log's whole path, even in the working folder that a relative one lies in.
        var folder = Path.GetDirectoryName(script)!;
        var logs = Path.Combine(folder.Replace("%", "%%", StringComparison.Ordinal), "%A_%a.log");
        try
        {
            return Process.Start(new ProcessStartInfo("sbatch", ["--parsable", $"--output={logs}", .. options, script])
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception absent)
        {
            throw new InputException(
                $"--slurm needs sbatch, which is not on the PATH. The script {script} is written: submit it where Slurm is.", absent);
        }
    }
}
