namespace GpIdent;

/// <summary>How a run uses the machine and reports on itself. None of this changes the terms or coefficients that it finds.</summary>
public sealed record RunOptions
{
    /// <summary>The most threads to use. By default, one for each core.</summary>
    public int MaxThreads
    {
        get;
        init =>
            field = value >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "A run needs at least one thread.");
    } = Environment.ProcessorCount;

    /// <summary>Receives a few words whenever the run turns to something else.</summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>Whether to look for a closed form of each varying coefficient. By default, yes.</summary>
    public bool FitFormulas { get; init; } = true;
}
