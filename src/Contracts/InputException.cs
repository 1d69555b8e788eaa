namespace GpIdent;

/// <summary>
/// Something that the user supplied cannot be used. The message says what, where and what to do.
/// The command ends with exit code 2.
/// </summary>
public sealed class InputException : Exception
{
    /// <summary>Reports one fault.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException) => Faults = [message];

    /// <summary>Reports several faults together.</summary>
    public InputException(IReadOnlyList<string> faults)
        : base(string.Join('\n', faults)) => Faults = [.. faults];

    /// <summary>Each fault, as a message of its own.</summary>
    public IReadOnlyList<string> Faults { get; }
}
