using System.CommandLine;
using GpIdent.Reports;
using GpIdent.Simulation;

namespace GpIdent.Cli;

/// <summary><c>gpident simulate</c>: from formulas to a recording.</summary>
internal sealed class SimulateCommand
{
    private readonly Argument<string> source =
        new("PROBLEM") { Description = $"A JSON file, or one of {string.Join(", ", Problem.BuiltInNames)}." };
    private readonly Option<string> file = new("--out") { Description = "The .npz file to write.", HelpName = "FILE", Required = true };
    private readonly NoiseOptions noise = new();

    public static Command Create()
    {
        var simulate = new SimulateCommand();
        var command = new Command("simulate", "Solve an equation that is given as formulas.") { simulate.source, simulate.file };
        simulate.noise.AddTo(command);
        command.SetRun(simulate.Run);
        return command;
    }

    private void Run(Invocation call)
    {
        var problem = Problem.Load(call.Get(source));
        var output = new TrajectoryOutput(call.Get(file)!, Problem.BuiltInNames.Contains(call.Get(source)) ? [] : [call.Get(source)]);
        var trajectory = TrajectoryOutput.Compute(call, context => noise.Apply(call, Simulator.Run(problem, context)));
        call.Output.WriteLine(output.Write(trajectory));
        foreach (var equation in problem.Equations)
        {
            call.Output.WriteLine(PlainText.Safe(equation.ToString()));
        }
    }
}
