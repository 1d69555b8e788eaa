using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace GpIdent.Studies;

/// <summary>A study's hold on one <see cref="Worker"/>, which it starts when needed and replaces after a crash or a timeout.</summary>
/// <param name="command">The program and arguments that start a worker.</param>
internal sealed class WorkerProcess(IReadOnlyList<string> command) : IDisposable
{
    private const int LongestComplaint = 300;

    private Process? process;
    private Task<string>? complaint;

    /// <exception cref="InputException">The worker cannot read the run's data.</exception>
    public async Task<RunRecord> Run(WorkOrder order, double timeLimit, CancellationToken cancellation)
    {
        // A signal meant for the whole study may reach a worker first, and an earlier run may have harmed it.
        // So only a second death, in a new process, is laid at this run's door.
        var first = await Attempt(order, timeLimit, cancellation);
        return first.HasDied ? (await Attempt(order, timeLimit, cancellation)).Record : first.Record;
    }

    public void Dispose()
    {
        process?.Kill(entireProcessTree: true);
        process?.WaitForExit();
        process?.Dispose();
        process = null;
    }

    /// <summary>Keeps the start of a stream's last burst of lines, where a crash names its cause.</summary>
    private static async Task<string> LastComplaint(StreamReader errors)
    {
        var (kept, clock) = ("", Stopwatch.StartNew());
        while (await errors.ReadLineAsync() is { } line)
        {
            kept = clock.ElapsedMilliseconds > 2000 || kept.Length == 0 || line.StartsWith("Stack overflow", StringComparison.Ordinal)
                ? line
                : kept;
            clock.Restart();
        }

        return kept[..Math.Min(kept.Length, LongestComplaint)];
    }

    private async Task<(RunRecord Record, bool HasDied)> Attempt(WorkOrder order, double timeLimit, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var worker = process ?? Start();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var (clock, identified) = (new Stopwatch(), default(RunRecord));
        try
        {
            await worker.StandardInput.WriteLineAsync(JsonSerializer.Serialize(order, StudyFolder.Json));
            while (await worker.StandardOutput.ReadLineAsync(CancellationToken.None).AsTask().WaitAsync(deadline.Token) is { } line)
            {
                switch (Worker.ReadReport(line))
                {
                    case { Refusal: { } refusal }:
                        throw new InputException(refusal);
                    case { IsFinal: true, Record: { } record }:
                        return (record, false);
                    case { Record: { } record }:
                        identified = record;
                        break;
                    case not null:
                        clock.Start();
                        deadline.CancelAfter(TimeSpan.FromSeconds(timeLimit));
                        break;
                }
            }
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            Dispose();
            var message = FormattableString.Invariant($"passed the time limit of {timeLimit} s.");
            return (Unfinished(RunStatus.Timeout, timeLimit, message) with { ExceededLimit = timeLimit }, false);
        }
        catch (Exception broken) when (broken is IOException or JsonException)
        {
            // The worker is gone, or went in the middle of a line. That is handled below.
        }

        await Task.WhenAny(
            Task.WhenAll(complaint!, worker.WaitForExitAsync(cancellation)), Task.Delay(TimeSpan.FromSeconds(5), cancellation));
        var cause =
            $"{(worker.HasExited ? $" with code {worker.ExitCode}" : "")}. {(complaint!.IsCompletedSuccessfully ? await complaint : "")}";
        Dispose();
        cancellation.ThrowIfCancellationRequested();
        return (Unfinished(RunStatus.Failed, clock.Elapsed.TotalSeconds, $"ended its process{cause}".TrimEnd()), true);

        RunRecord Unfinished(RunStatus status, double seconds, string what) => identified is null
            ? new RunRecord { Status = status, Seconds = seconds, Message = $"The run {what}" }
            : identified with { Message = $"No trajectory error: the simulation {what}" };
    }

    private Process Start()
    {
        var text = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        process = Process.Start(new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = text,
            StandardOutputEncoding = text,
        })!;
        complaint = LastComplaint(process.StandardError);
        return process;
    }
}
