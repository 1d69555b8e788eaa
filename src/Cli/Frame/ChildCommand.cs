using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace GpIdent.Cli;

/// <summary>Runs a command in a process of its own, which a plugin may crash or hang without harm to this one.</summary>
internal static class ChildCommand
{
    private const string ErrorLabel = "error: ";
    private const int LongestComplaint = 200;

    /// <summary>What starts this program, whether it was started by its own launcher or by dotnet.</summary>
    public static string[] Program => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(ChildCommand).Assembly.Location]
        : [Environment.ProcessPath!];

    /// <summary>Null if the command succeeded, and otherwise why it did not.</summary>
    public static async Task<string?> Run(
        IEnumerable<string> words, TimeSpan limit, Action<string> progress, CancellationToken cancellation)
    {
        // A served command ends when its input closes, so it cannot outlive this process even if that is killed.
        var text = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var child = Process.Start(new ProcessStartInfo(Program[0], [.. Program[1..], ServeCommand.Name])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = text,
            StandardOutputEncoding = text,
        })!;
        try
        {
            return await Follow(child, [Environment.CurrentDirectory, .. words], progress).WaitAsync(limit, cancellation);
        }
        catch (TimeoutException)
        {
            return FormattableString.Invariant($"It passed the time limit of {limit.TotalSeconds:0.#} s. Raise --time-limit.");
        }
        finally
        {
            child.Kill(entireProcessTree: true);
            await child.WaitForExitAsync(CancellationToken.None);
        }
    }

    private static async Task<string?> Follow(Process child, string[] request, Action<string> progress)
    {
        var (complaint, error) = (FirstLine(child.StandardError), "");
        await child.StandardInput.WriteLineAsync(JsonSerializer.Serialize(request));
        while (await child.StandardOutput.ReadLineAsync() is { } line)
        {
            switch (Replies.Read(line))
            {
                case ["progress", var activity]:
                    progress(activity);
                    break;
                case ["message", var message] when message.StartsWith(ErrorLabel, StringComparison.Ordinal):
                    error += message[ErrorLabel.Length..];
                    break;
                case ["exit", var code]:
                    return code == "0" ? null : error.Trim();
            }
        }

        await child.WaitForExitAsync();
        return $"It ended its process with code {child.ExitCode}. {await complaint}".TrimEnd();
    }

    /// <summary>A crash names its cause first. The rest is read only so that the child never waits.</summary>
    private static async Task<string> FirstLine(StreamReader errors)
    {
        var first = await errors.ReadLineAsync() ?? "";
        await errors.BaseStream.CopyToAsync(Stream.Null);
        return first[..Math.Min(first.Length, LongestComplaint)];
    }
}
