using System.CommandLine;

namespace GpIdent.Cli;

/// <summary>Lists the commands, in the order of the help text.</summary>
internal static class RootFactory
{
    public static RootCommand Create() =>
        new("Finds the PDE behind one noisy recording, with coefficients that may vary in space and time.")
    {
        SharedOptions.Threads,
        SharedOptions.Verbose,
        IdentifyCommand.Create(),
        InspectCommand.Create(),
        ExportCommand.Create(),
        StudyCommand.Create(),
        StudyCommand.CreateWorker(),
        SimulateCommand.Create(),
        PredictCommand.Create(),
        CompareCommand.Create(),
        PluginsCommand.Create(),
        SchemaCommand.Create(),
        ServeCommand.Create(),
    };
}
