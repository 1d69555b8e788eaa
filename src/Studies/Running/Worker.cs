using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;

namespace GpIdent.Studies;

/// <summary>What a study asks of a worker.</summary>
internal sealed record WorkOrder(RunJob Job, string DataFolder, int Threads);

/// <summary>What a worker tells its study. A report with neither record nor refusal says that the run has begun.</summary>
internal sealed record WorkReport(RunRecord? Record = null, bool IsFinal = false, string? Refusal = null);

/// <summary>
/// The child process in which runs are made. A thread cannot be stopped, but a process can, so time limits hold even for a
/// plugin that ignores cancellation, and one that crashes takes only its own run with it.
/// </summary>
internal static class Worker
{
    /// <summary>Starts each report's line, which tells it from whatever a plugin prints.</summary>
    private const string Mark = "\u0001gpident:";

    /// <summary>The report in a line of a worker's output, or null for any other line.</summary>
    public static WorkReport? ReadReport(string line) =>
        line.StartsWith(Mark, StringComparison.Ordinal)
            ? JsonSerializer.Deserialize<WorkReport>(line[Mark.Length..], StudyFolder.Json)
            : null;

    /// <summary>Makes the runs that arrive on standard input, a line each. Ends the process when that closes.</summary>
    public static void Serve(Identifier identifier)
    {
        using var input = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8);
        using var output = Console.OpenStandardOutput();
        using var orders = new BlockingCollection<string>();
        Console.SetIn(TextReader.Null);
        Console.SetOut(TextWriter.Null);

        // The input also closes when the study is killed, and a run in progress must not outlive it.
        new Thread(() =>
        {
            while (input.ReadLine() is { } line)
            {
                orders.Add(line);
            }

            Environment.Exit(0);
        })
        { IsBackground = true }.Start();

        void Send(WorkReport report) =>
            output.Write(Encoding.UTF8.GetBytes($"\n{Mark}{JsonSerializer.Serialize(report, StudyFolder.Json)}\n"));
        var executor = new RunExecutor(identifier);
        foreach (var line in orders.GetConsumingEnumerable())
        {
            var order = JsonSerializer.Deserialize<WorkOrder>(line, StudyFolder.Json)!;
            try
            {
                executor.Prepare(order.Job, order.DataFolder);
            }
            catch (InputException refusal)
            {
                Send(new WorkReport(Refusal: refusal.Message));
                continue;
            }

            Send(new WorkReport());
            Send(new WorkReport(executor.Run(order.Job, order.Threads, identified => Send(new WorkReport(identified))), IsFinal: true));
        }
    }
}
