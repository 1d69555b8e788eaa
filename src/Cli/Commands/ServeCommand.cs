using System.Collections.Concurrent;
using System.CommandLine;
using System.Text;
using System.Text.Json;

namespace GpIdent.Cli;

/// <summary>
/// The hidden <c>gpident serve</c>: runs one command after another in the same process, so that only the first pays for the start-up.
/// Each line of standard input is a JSON list of a working folder and the arguments. <see cref="Replies"/> has the answers.
/// </summary>
internal static class ServeCommand
{
    public const string Name = "serve";

    public static Command Create()
    {
        var command = new Command(Name) { Hidden = true };
        command.SetRun(Serve);
        return command;
    }

    private static void Serve(Invocation call)
    {
        using var output = Console.OpenStandardOutput();
        var (replies, requests) = (new Replies(output), new BlockingCollection<string>());
        var input = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8);
        Console.SetIn(TextReader.Null);
        Console.SetOut(replies.Writer("output"));
        Console.SetError(replies.Writer("message"));
        ProgressLine.Listener.Value = activity => replies.Send("progress", activity);

        // Closing the input is how a caller stops a run. It also closes when the caller dies, and no run may outlive that.
        new Thread(() =>
        {
            while (input.ReadLine() is { } line)
            {
                requests.Add(line);
            }

            call.Interrupt.Request();
        })
        { IsBackground = true }.Start();

        try
        {
            foreach (var request in requests.GetConsumingEnumerable(call.Cancellation))
            {
                replies.Send("exit", $"{Run(request, call.Interrupt)}");
            }
        }
        catch (OperationCanceledException)
        {
            // That is the ordinary end.
        }
    }

    private static int Run(string request, Interrupt interrupt)
    {
        if (WordsOf(request) is not [var folder, not Name, ..] words || !Directory.Exists(folder))
        {
            Terminal.Error("A request is a JSON list of a folder that exists and the arguments, such as [\".\", \"plugins\"].");
            return CommandRunner.BadInput;
        }

        // Windows would not let the caller delete a folder in which this process waits.
        Directory.SetCurrentDirectory(folder);
        var code = CommandRunner.Run(words[1..], interrupt);
        Directory.SetCurrentDirectory(AppContext.BaseDirectory);
        return code;
    }

    private static string[] WordsOf(string request)
    {
        try
        {
            return [.. JsonElement.Parse(request).EnumerateArray().Select(word => word.GetString() ?? "")];
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            return [];
        }
    }
}
