using GpIdent.Data;
using GpIdent.Reports;

namespace GpIdent.Cli;

/// <summary>The output side of the commands that compute a trajectory.</summary>
internal sealed class TrajectoryOutput
{
    private readonly string path;

    /// <summary>Checks the path before the work.</summary>
    /// <exception cref="InputException">It is a folder, or one of the files that the command reads.</exception>
    public TrajectoryOutput(string path, IEnumerable<string> inputs)
    {
        this.path = path;
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new InputException($"--out \"{path}\" is no name for a file. Give one such as out.npz.");
        }

        if (inputs.FirstOrDefault(input => File.Exists(input) && File.Exists(path) && Resolve(input) == Resolve(path)) is { } clash)
        {
            throw new InputException($"--out would replace {clash}, which this command reads. Choose another file.");
        }
    }

    /// <summary>Runs the work under a progress line, and then shows its warnings.</summary>
    public static T Compute<T>(Invocation call, Func<RunContext, T> work)
    {
        using var progress = ProgressLine.Start();
        var context = new RunContext { Cancellation = call.Cancellation, MaxThreads = call.Threads, Progress = progress };
        try
        {
            return work(context);
        }
        finally
        {
            progress.Clear();
            foreach (var warning in context.Warnings)
            {
                Terminal.Warn(warning);
            }
        }
    }

    /// <summary>Writes the file, and returns a line that says what it holds.</summary>
    public string Write(Trajectory trajectory)
    {
        TrajectoryFile.Write(path, trajectory);
        var (fields, time) = (string.Join(", ", trajectory.Fields.Select(field => field.Name)), trajectory.Grid.Time);
        var (first, last) = Numbers.Ends(time.Start, time.End);
        return PlainText.Safe($"Wrote {path}: {fields} on {trajectory.Grid}, for t from {first} to {last}.");
    }

    private static string Resolve(string file) => File.ResolveLinkTarget(file, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(file);
}
