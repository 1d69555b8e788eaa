namespace GpIdent.Cli.Tests;

/// <summary>A PATH that holds nothing but a script called sbatch, which records its arguments and gives a set answer.</summary>
internal sealed class StandInSbatch : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly StudyBench bench;

    /// <param name="bench">Holds the study.</param>
    /// <param name="answer">The shell commands that sbatch runs, or null for a machine without sbatch.</param>
    public StandInSbatch(StudyBench bench, string? answer = "echo 42")
    {
        this.bench = bench;
        if (answer is not null && !OperatingSystem.IsWindows())
        {
            var script = folder.Write("sbatch", $"#!/bin/sh\nprintf '%s\\0' \"$@\" >\"$0.arguments\"\n{answer}\n");
            File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
    }

    /// <summary>What sbatch was called with, or null if it was not called.</summary>
    public string[]? Arguments =>
        File.Exists(folder["sbatch.arguments"]) ? File.ReadAllText(folder["sbatch.arguments"]).Split('\0')[..^1] : null;

    /// <summary>Runs the study with --slurm.</summary>
    public CommandResult Study(string output, params string[] more)
    {
        var call = Command.Describe(Command.Executable, bench.Arguments(output, ["--slurm", .. more]));
        call.Environment["PATH"] = folder.Root;
        return Command.Run(call);
    }

    public void Dispose() => folder.Dispose();
}
