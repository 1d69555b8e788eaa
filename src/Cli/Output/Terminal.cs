using GpIdent.Reports;

namespace GpIdent.Cli;

/// <summary>Messages on standard error. They are coloured on a terminal unless <c>NO_COLOR</c> is set, and plain elsewhere.</summary>
internal static class Terminal
{
    private const string Red = "1;31";
    private const string Yellow = "1;33";

    /// <summary>Whether standard error is a terminal that understands escape sequences.</summary>
    public static bool IsInteractive => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    // The older consoles of Windows show escape sequences as they are.
    private static bool UsesColour =>
        IsInteractive
        && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
        && (!OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("WT_SESSION") is not null);

    public static void Warn(Warning warning) => Write(Yellow, $"warning ({PlainText.Safe(warning.Code)}):", warning.Message);

    public static void Error(string message) => Write(Red, "error:", message);

    /// <summary>A remark that is no part of the result.</summary>
    public static void Note(string message) => Console.Error.WriteLine(PlainText.SafeLines(message));

    private static void Write(string colour, string label, string message) =>
        Console.Error.WriteLine($"{(UsesColour ? $"\e[{colour}m{label}\e[0m" : label)} {PlainText.SafeLines(message)}");
}
