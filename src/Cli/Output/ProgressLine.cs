using GpIdent.Reports;

namespace GpIdent.Cli;

/// <summary>
/// One line on standard error that says what long work is doing and for how long it has run.
/// It appears only on a terminal, and only once the work has lasted a moment.
/// </summary>
internal sealed class ProgressLine : IProgress<string>, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(150);

    private readonly Lock gate = new();
    private readonly TextWriter? terminal;
    private readonly Func<int> columns;
    private readonly Action<string>? listener = Listener.Value;
    private readonly long started = TimeProvider.System.GetTimestamp();
    private string? activity;
    private int drawnLength;
    private int frame;
    private bool isDisposed;

    /// <summary>A line that is drawn by calls to <see cref="Draw"/>, or never if there is no terminal.</summary>
    internal ProgressLine(TextWriter? terminal, Func<int> columns) => (this.terminal, this.columns) = (terminal, columns);

    /// <summary>Also hears each report to the lines that the calling flow starts.</summary>
    public static AsyncLocal<Action<string>?> Listener { get; } = new();

    /// <summary>Starts the clock. Dispose of the line to erase it.</summary>
    public static ProgressLine Start()
    {
        var line = new ProgressLine(Terminal.IsInteractive ? Console.Error : null, () => Console.WindowWidth);
        if (line.terminal is not null)
        {
            // A thread of its own, since the work keeps the pool's threads too busy for a timer.
            new Thread(line.Animate) { IsBackground = true }.Start();
        }

        return line;
    }

    /// <summary>Says what is being done now.</summary>
    public void Report(string value)
    {
        lock (gate)
        {
            activity = value;
            listener?.Invoke(value);
        }
    }

    /// <summary>Erases the line until the next <see cref="Report"/>, so that other text can be printed.</summary>
    public void Clear()
    {
        lock (gate)
        {
            activity = null;
            if (drawnLength > 0)
            {
                terminal?.Write($"\r{new string(' ', drawnLength)}\r");
                drawnLength = 0;
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            Clear();
        }
    }

    /// <summary>Redraws the line. Returns whether it is still in use.</summary>
    internal bool Draw(TimeSpan elapsed)
    {
        lock (gate)
        {
            if (activity is not null && !isDisposed)
            {
                // A line that wrapped could not be overwritten.
                var room = columns() is > 1 and var width ? width - 1 : 79;
                var line = $"{@"|/-\"[frame++ % 4]} {Numbers.Whole((long)elapsed.TotalSeconds)} s  {PlainText.Safe(activity)}";
                line = line[..Math.Min(line.Length, room)];
                terminal?.Write("\r" + line.PadRight(Math.Min(drawnLength, room)));
                drawnLength = line.Length;
            }

            return !isDisposed;
        }
    }

    private void Animate()
    {
        Thread.Sleep(Patience);
        try
        {
            while (Draw(TimeProvider.System.GetElapsedTime(started)))
            {
                Thread.Sleep(Interval);
            }
        }
        catch (IOException)
        {
            // The terminal has gone, which is no reason to stop the work.
        }
    }
}
