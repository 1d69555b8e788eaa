using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;

namespace GpIdent.Cli;

/// <summary>The command's one service for plugins: loggers that write to standard error. Debug and trace need <c>--verbose</c>.</summary>
internal sealed class TerminalLoggers(bool isVerbose) : IServiceProvider, ILoggerFactory
{
    /// <summary>Apart from its callers, so that a run without outside plugins never loads the logging assembly.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static IServiceProvider Create(bool isVerbose) => new TerminalLoggers(isVerbose);

    public object? GetService(Type serviceType) => serviceType == typeof(ILoggerFactory) ? this : null;

    public ILogger CreateLogger(string categoryName) => new Logger(categoryName, isVerbose ? LogLevel.Trace : LogLevel.Information);

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException("The command logs to standard error only.");

    public void Dispose()
    {
    }

    private sealed class Logger(string category, LogLevel least) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= least && logLevel != LogLevel.None;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
            {
                var level = logLevel.ToString().ToLowerInvariant();
                Terminal.Note($"{category} ({level}): {formatter(state, exception)} {exception?.Message}".TrimEnd());
            }
        }
    }
}
