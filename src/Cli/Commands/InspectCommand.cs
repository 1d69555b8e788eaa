using System.CommandLine;
using GpIdent.Data;
using GpIdent.Host;

namespace GpIdent.Cli;

/// <summary><c>gpident inspect</c>: what a file holds, and how it would be read.</summary>
internal sealed class InspectCommand
{
    private readonly Argument<string[]> files = DataOptions.Paths();
    private readonly DataOptions data = new();

    public static Command Create()
    {
        var inspect = new InspectCommand();
        var command =
            new Command("inspect", "Show what a file holds, how it would be read, and the command that identifies it.") { inspect.files };
        inspect.data.AddTo(command);
        command.SetRun(inspect.Run);
        return command;
    }

    private void Run(Invocation call)
    {
        var (paths, options) = (call.Get(files), data.Parse(call.Arguments));
        var inspection = Inspection.Of(paths, options, Route, call.Cancellation);
        call.Output.Write(InspectionText.Render(paths, inspection, DataOptions.Spell(options)));

        // An ambiguous file is what this command is for; any other fault is the user's to mend.
        if (inspection.Fault is { } fault && Ambiguity.FlagsOf(fault) is null)
        {
            throw fault;
        }
    }

    private static Trajectory? Route(Observations observations, RunContext context) =>
        Routing.GridOrNull(ResolvedPipeline.Resolve(PipelineConfiguration.Default, PluginCatalog.BuiltIn), observations, context);
}
