using System.Runtime.InteropServices;

namespace GpIdent.Cli;

/// <summary>Turns Ctrl-C and a request to terminate into cancellation, so that work stops cleanly.</summary>
internal sealed class Interrupt : IDisposable
{
    public const string Message = "Interrupted. Earlier results are untouched.";

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interrupt() =>
        registrations =
            [PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop)];

    public CancellationToken Token => source.Token;

    // The source stays alive, since a signal that is being handled may still cancel it.
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    /// <summary>Cancels the work, and ends the process if that does not stop it.</summary>
    public void Request()
    {
        new Thread(EndAfterGrace) { IsBackground = true }.Start();
        source.Cancel();
    }

    // Output is written whole or not at all, so ending a plugin that never looks at its token loses nothing.
    private static void EndAfterGrace()
    {
        Thread.Sleep(Grace);
        Terminal.Error(Message);
        Environment.Exit(CommandRunner.Failed);
    }

    private void Stop(PosixSignalContext signal)
    {
        // A second signal is left to end the process at once.
        if (!source.IsCancellationRequested)
        {
            signal.Cancel = true;
            Request();
        }
    }
}
