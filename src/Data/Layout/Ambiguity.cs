namespace GpIdent.Data;

/// <summary>A fault that flags can settle. It carries them, so that <c>inspect</c> can show a command to start from.</summary>
internal static class Ambiguity
{
    private const string Key = "flags";

    public static InputException Of(string message, params IEnumerable<string> flags) =>
        new(message) { Data = { [Key] = flags.ToArray() } };

    /// <summary>Null if the fault is no ambiguity.</summary>
    public static string[]? FlagsOf(InputException fault) => (fault.Data[Key] ?? fault.InnerException?.Data[Key]) as string[];
}
