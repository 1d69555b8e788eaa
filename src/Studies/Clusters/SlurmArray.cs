using GpIdent.Data;
using GpIdent.Reports;

namespace GpIdent.Studies;

/// <summary>A study as a Slurm job array, with one shard to a task.</summary>
/// <param name="Command">The program and arguments that run the whole study, with absolute paths.</param>
/// <param name="Tasks">The number of shards.</param>
/// <param name="Folder">The absolute path of the folder for the script and the tasks' logs.</param>
/// <param name="Options">What the user asks of sbatch.</param>
internal sealed record SlurmArray(IReadOnlyList<string> Command, int Tasks, string Folder, SbatchOptions Options)
{
    /// <summary>It holds every option, so that a plain sbatch submits the same job.</summary>
    public string Script => $$"""
        #!/usr/bin/env bash
        #SBATCH --job-name=gpident-study
        {{string.Concat(Arguments.Select(argument => $"#SBATCH {Directive(argument)}\n"))}}{{Redirection}}
        exec {{Shell.Quote(Command)}} \
          --shard "$SLURM_ARRAY_TASK_ID/{{Numbers.Whole(Tasks)}}" --threads "${SLURM_CPUS_PER_TASK:-1}"

        """.ReplaceLineEndings("\n");

    /// <summary>A backslash in a log's path turns off Slurm's placeholders, and a directive cannot hold a line break.</summary>
    private bool SlurmCanNameLogs => !Folder.Any(character => character == '\\' || PlainText.IsHazard(character));

    // Slurm reads % as a placeholder in the log's whole path, even in the working folder that a relative one lies in.
    private string Logs => SlurmCanNameLogs ? Path.Combine(Folder.Replace("%", "%%", StringComparison.Ordinal), "%A_%a.log") : "/dev/null";

    private string Redirection => SlurmCanNameLogs || Options.NamesLogs
        ? ""
        : $$"""exec >{{Shell.Quote(Folder)}}/"${SLURM_ARRAY_JOB_ID}_${SLURM_ARRAY_TASK_ID}.log" 2>&1""";

    private string[] Arguments =>
    [
        $"--array=1-{Numbers.Whole(Tasks)}{(Options.Throttle is { } most ? $"%{Numbers.Whole(most)}" : "")}",
        $"--output={Logs}",
        .. Options.Arguments,
    ];

    /// <summary>Writes the script and submits it.</summary>
    /// <param name="wait">Whether to return only when all tasks have ended.</param>
    /// <param name="submitted">Receives the job's number.</param>
    /// <param name="remarked">Receives each other line that sbatch prints.</param>
    /// <param name="cancellation">Stops the waiting, but not the job.</param>
    /// <exception cref="InputException">There is no sbatch, or it refused the job.</exception>
    public void Submit(bool wait, Action<string> submitted, Action<string> remarked, CancellationToken cancellation)
    {
        var script = Path.Combine(Folder, "job.sh");
        AtomicFile.WriteAllText(script, Script);

        // Variables such as SBATCH_ARRAY_INX override a script's directives, but not the command line.
        Sbatch.Submit(script, wait ? [.. Arguments, "--wait"] : Arguments, submitted, remarked, cancellation);
    }

    /// <summary>sbatch splits a directive at spaces and ends it at #, except within quotes, and a backslash escapes anywhere.</summary>
    private static string Directive(string argument) =>
        argument.Any(character => char.IsWhiteSpace(character) || "#'\"\\".Contains(character))
            ? $"\"{argument.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\""
            : argument;
}
