using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace GpIdent.Cli;

/// <summary>Parses the arguments, runs the command that they name, and turns each way of ending into an exit code.</summary>
internal static class CommandRunner
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    public static int Run(string[] words)
    {
        using var interrupt = new Interrupt();
        return Run(words, interrupt);
    }

    /// <summary>Runs a command in a process whose interruption is already being watched for.</summary>
    public static int Run(string[] words, Interrupt interrupt)
    {
        var arguments = RootFactory.Create().Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (arguments.Action is RunAction or ParseErrorAction && FindFaults(arguments) is [_, ..] faults)
        {
            return Refuse(arguments, faults);
        }

        if (arguments.Action is not RunAction action)
        {
            return arguments.Invoke();
        }

        var call = new Invocation(arguments, words, interrupt);
        try
        {
            return action.Run(call);
        }
        catch (Exception error)
        {
            return Explain(error, call);
        }
    }

    /// <summary>Gives a command its work, which succeeds unless it throws.</summary>
    public static void SetRun(this Command command, Action<Invocation> run) => command.SetRun(call =>
    {
        run(call);
        return Done;
    });

    /// <summary>Gives a command work that returns its own exit code.</summary>
    public static void SetRun(this Command command, Func<Invocation, int> run) => command.Action = new RunAction(run);

    private static string[] FindFaults(ParseResult arguments)
    {
        // The parser takes a misspelt option for a file name, and then blames the real file name.
        var dashes = arguments.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal));
        var options =
            Path(arguments).Reverse().SelectMany((command, up) => command.Options.Where(option => up == 0 || option.Recursive)).Distinct();
        var valid = string.Join(", ", options.Where(option => !option.Hidden).Select(option => option.Name));
        return dashes.Select(token => $"There is no option {token.Value}. Valid here: {valid}.").ToArray() is [_, ..] unknown
            ? unknown
            : [.. arguments.Errors.Select(error => error.Message).Distinct()];
    }

    private static int Refuse(ParseResult arguments, string[] faults)
    {
        Array.ForEach(faults, Terminal.Error);
        var command = arguments.CommandResult.Command;
        if (command is RootCommand)
        {
            Terminal.Note($"Commands: {string.Join(", ", command.Subcommands.Where(sub => !sub.Hidden).Select(sub => sub.Name))}.");
        }

        Terminal.Note($"Run '{string.Join(' ', Path(arguments).Select(level => level.Name))} --help' for the usage.");
        return BadInput;
    }

    /// <summary>The commands from the root to the one that was called.</summary>
    private static Stack<Command> Path(ParseResult arguments)
    {
        var path = new Stack<Command>();
        for (SymbolResult? level = arguments.CommandResult; level is CommandResult result; level = level.Parent)
        {
            path.Push(result.Command);
        }

        return path;
    }

    private static int Explain(Exception error, Invocation call)
    {
        var cause = error is AggregateException several ? several.Flatten().InnerExceptions[0] : error;
        IReadOnlyList<string> messages = cause switch
        {
            InputException input => input.Faults,
            OperationCanceledException when call.Cancellation.IsCancellationRequested => [Interrupt.Message],
            OutOfMemoryException => ["The run is out of memory. Crop or thin the data, or use a smaller dictionary or basis."],
            PluginException or Simulation.SimulationException or IOException or UnauthorizedAccessException => [cause.Message],
            _ => [$"{cause.GetType().Name}: {cause.Message}" + (call.Verbose ? "" : " Run again with --verbose to see where.")],
        };
        foreach (var message in messages)
        {
            Terminal.Error(message);
        }

        if (call.Verbose)
        {
            Terminal.Note(error.ToString());
        }

        return cause is InputException ? BadInput : Failed;
    }

    private sealed class RunAction(Func<Invocation, int> run) : SynchronousCommandLineAction
    {
        public int Run(Invocation call) => run(call);

        public override int Invoke(ParseResult parseResult)
        {
            using var interrupt = new Interrupt();
            return run(new Invocation(parseResult, [], interrupt));
        }
    }
}
