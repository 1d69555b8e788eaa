using System.Diagnostics;

namespace GpIdent.Support;

/// <summary>How a process ended, and what it printed.</summary>
public sealed record CommandResult(int ExitCode, string Output, string Error)
{
    /// <summary>Fails the calling test, showing all that was printed, unless the exit code is 0.</summary>
    public CommandResult Succeeded()
    {
        Assert.That(ExitCode, Is.Zero, $"{Output}\n{Error}");
        return this;
    }
}

/// <summary>Runs the <c>gpident</c> that was built beside the tests, or any other program, as a process of its own.</summary>
public static class Command
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(8);

    /// <summary>
    /// The command that <c>GPIDENT_COMMAND</c> names, or else the one built beside a test project that references src/Cli.
    /// </summary>
    public static string Executable { get; } = Environment.GetEnvironmentVariable("GPIDENT_COMMAND")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "gpident.exe" : "gpident");

    /// <summary>Runs gpident to its end.</summary>
    public static CommandResult Run(params IEnumerable<string> arguments) => Run(Describe(Executable, arguments));

    /// <summary>Runs gpident to its end in a folder, so that the paths that it prints are short and stable.</summary>
    public static CommandResult RunIn(string folder, params IEnumerable<string> arguments) => Run(Describe(Executable, arguments, folder));

    /// <summary>Starts gpident, for a test that stops it. Pass the process to <see cref="Finish"/>.</summary>
    public static Process Start(params IEnumerable<string> arguments) => Process.Start(Describe(Executable, arguments))!;

    /// <summary>Describes a call of any program, to which a test can add variables before it runs it.</summary>
    public static ProcessStartInfo Describe(string program, IEnumerable<string> arguments, string? folder = null) => new(program, arguments)
    {
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        WorkingDirectory = folder ?? "",
    };

    /// <summary>Runs a described call to its end.</summary>
    public static CommandResult Run(ProcessStartInfo call)
    {
        using var process = Process.Start(call)!;
        return Finish(process);
    }

    /// <summary>Waits for a process. One that hangs is ended, and fails the calling test.</summary>
    public static CommandResult Finish(Process process)
    {
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{process.StartInfo.FileName} {string.Join(' ', process.StartInfo.ArgumentList)} did not end in {Patience}.");
        }

        return new CommandResult(process.ExitCode, output.Result.ReplaceLineEndings("\n"), error.Result.ReplaceLineEndings("\n"));
    }
}
